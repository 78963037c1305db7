"""Downloads, from a server of the test's own on loopback."""

import hashlib
import subprocess
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from exogait.core.errors import InputError
from exogait.core.sheets import read_sheet
from exogait.datasets import downloads
from exogait.datasets.sources import FAILED_DOWNLOADS, failed_downloads
from exogait.sim.mocap.sheet import read_trial_sheet
from tests.running import configure, exogait, succeeds

HEADER = "source,path,url,hash,licence,subject,activity\n"


@pytest.fixture
def server(monkeypatch):
    """`replies` has what each path answers, in turn: content, or a status."""

    class Handler(BaseHTTPRequestHandler):
        def do_HEAD(self):
            reply = own.replies[self.path][-1]
            self.send_response(reply if isinstance(reply, int) else 200)
            self.send_header("Content-Length", str(0 if isinstance(reply, int) else len(reply)))
            self.end_headers()

        def do_GET(self):
            own.asked.append(self.path)
            replies = own.replies[self.path]
            reply = replies.pop(0) if len(replies) > 1 else replies[0]
            content = b"" if isinstance(reply, int) else reply
            self.send_response(reply if isinstance(reply, int) else 200)
            self.send_header("Content-Length", str(len(content)))
            self.end_headers()
            self.wfile.write(content)

    monkeypatch.setattr(downloads, "FIRST_PAUSE_S", 0)
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as own:
        own.asked, own.replies, own.url = [], {}, f"http://127.0.0.1:{own.server_port}"
        threading.Thread(target=own.serve_forever, args=[0.05], daemon=True).start()
        yield own
        own.shutdown()


def row(server, source, path, content, *replies):
    server.replies[f"/{path}"] = list(replies or [content])
    digest = hashlib.sha256(content).hexdigest()
    return f"{source},{path},{server.url}/{path},{digest},CC0,ann,walking\n"


def test_a_download_is_retried_checked_noted_and_not_repeated(server, tmp_path, capsys):
    rows = row(server, "wisdm", "wisdm.zip", right := b"right" * 10**5, 503, b"wrong", right)
    (listing := tmp_path / "list.csv").write_text(
        HEADER + rows + row(server, "sle", "sle.zip", b"x")
    )
    for _ in range(2):
        downloads.download(tmp_path / "data", ["wisdm", "dsads"], listing)
    assert server.asked == ["/wisdm.zip"] * 3
    assert (tmp_path / "data/wisdm.zip").read_bytes() == right
    assert "terms: CC0" in (tmp_path / "data/LICENCES.txt").read_text()
    console = capsys.readouterr().err
    assert all(words in console for words in ("HTTP 503", "100%", "No pinned download for dsads"))
    assert console.index("wisdm: 1 file(s), 0.5 MB") < console.index("Fetching 1 of 1")


def test_a_failed_or_wrong_download_says_where_to_put_the_file(server, tmp_path):
    rows = [
        row(server, "wisdm", "wisdm.zip", b"a", 404),
        row(server, "sle", "sle.zip", b"b", b"other"),
    ]
    (listing := tmp_path / "list.csv").write_text(
        HEADER + "".join(rows) + row(server, "tyrex", "tyrex.zip", b"c")
    )
    with pytest.raises(InputError) as caught:
        downloads.download(data := tmp_path / "data", ["wisdm", "sle", "tyrex"], listing)
    _, first, second = str(caught.value).splitlines()
    assert "HTTP 404" in first
    assert first.endswith(f"at {data / 'wisdm.zip'}")
    assert "not the pinned file" in second
    assert {path.name for path in data.iterdir()} == {"tyrex.zip", "LICENCES.txt", FAILED_DOWNLOADS}


def test_a_repository_is_fetched_at_its_pinned_commit(tmp_path, monkeypatch):
    monkeypatch.setattr(downloads, "FIRST_PAUSE_S", 0)
    (origin := tmp_path / "origin").mkdir()

    def git(*arguments):
        who = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
        return subprocess.check_output(["git", *who, *arguments], cwd=origin, text=True).strip()

    git("init", "-q")
    for text in ("pinned", "later"):
        (origin / "walk.json").write_text(text)
        git("add", ".")
        git("commit", "-qm", text)
    pins = {"sle": git("rev-parse", "HEAD~"), "tyrex": "1" * 40}
    rows = "".join(f"{name},{name},{origin.as_uri()},{pin},CC0\n" for name, pin in pins.items())
    (listing := tmp_path / "list.csv").write_text(HEADER + rows)
    with pytest.raises(InputError, match="could not fetch the pinned commit"):
        downloads.download(tmp_path / "data", ["sle", "tyrex"], listing)
    assert (tmp_path / "data/sle/walk.json").read_text() == "pinned"
    assert {path.name for path in (tmp_path / "data").iterdir()} == {
        "sle",
        "LICENCES.txt",
        FAILED_DOWNLOADS,
    }


def test_a_run_fetches_only_when_asked_and_goes_on_with_what_arrived(server, tmp_path, walk_file):
    rows = row(server, "mocap", "lab/a.c3d", walk_file.read_bytes())
    rows += row(server, "mocap", "lab/b.c3d", b"late", 404, 404, 404, b"late")
    (tmp_path / "list.csv").write_text(HEADER + rows)
    configure(tmp_path, downloads="list.csv", builtin={"people": 1, "activities": ["walking"]})
    succeeds(tmp_path, "validate", "--", "--dry-run")
    assert not server.asked
    result = exogait(tmp_path, "validate", "--download")
    assert result.returncode == 0
    assert "1 motion-capture trials" in result.stdout
    assert "b.c3d: HTTP 404" in result.stderr
    page = (tmp_path / "results/validation.html").read_text()
    assert page.index("This run is partial") < page.index("HTTP 404") < page.index("Sources used")
    assert "1 of 1 trials replay" in page

    data = tmp_path / "data"
    assert not downloads.fetch_absent(data, ["mocap"], tmp_path / "list.csv")
    assert not failed_downloads(data)
    trials = read_trial_sheet(data / "mocap/mocap.csv")
    assert [(one.path, one.licence) for one in trials] == [
        ("lab/a.c3d", "CC0"),
        ("lab/b.c3d", "CC0"),
    ]


def test_our_own_list_is_pinned_and_has_only_freely_licensed_trials():
    rows = read_sheet(downloads.LIST, ["source"])
    for item in map(downloads._download, rows):
        assert item.url.startswith("https://")
        assert item.source != "mocap" or item.licence.startswith(
            ("MIT", "Apache", "BSD", "CC BY ", "CMU")
        )
    assert {row.cells["source"] for row in rows} > {"mocap", "wisdm"}


def test_the_listed_hashes_are_those_of_the_captures(data, real_folder):
    known = {entry.path for entry in read_trial_sheet(data / "mocap.csv")}
    for one in read_sheet(downloads.LIST, ["source"]):
        if (path := one.cells["path"]) in known:
            file = next(real_folder("mocap").rglob(path))
            assert hashlib.sha256(file.read_bytes()).hexdigest() == one.cells["hash"]
