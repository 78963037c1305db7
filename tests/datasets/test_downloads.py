"""Downloads, from a server of the test's own on loopback, and the archives that they bring."""

import hashlib
import subprocess
import tarfile
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from exogait.core import limits
from exogait.core.errors import InputError
from exogait.core.sheets import read_sheet
from exogait.datasets import downloads
from exogait.datasets.archives import unpack
from exogait.sim.mocap.sheet import read_trial_sheet
from exogait.sim.mocap.trial import read_capture
from tests.running import configure, succeeds

HEADER = "source,path,url,hash,licence,subject,activity\n"


@pytest.fixture
def server(monkeypatch):
    """`replies` has what each path answers, in turn: content, or a status."""

    class Handler(BaseHTTPRequestHandler):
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
    rows = row(server, "wisdm", "wisdm.zip", b"right", 503, b"wrong", b"right")
    (listing := tmp_path / "list.csv").write_text(
        HEADER + rows + row(server, "sle", "sle.zip", b"x")
    )
    for _ in range(2):
        downloads.download(tmp_path / "data", ["wisdm", "dsads"], listing)
    assert server.asked == ["/wisdm.zip"] * 3
    assert (tmp_path / "data/wisdm.zip").read_bytes() == b"right"
    assert "terms: CC0" in (tmp_path / "data/LICENCES.txt").read_text()
    console = capsys.readouterr().err
    assert all(words in console for words in ("HTTP 503", "100%", "No pinned download for dsads"))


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
    assert {path.name for path in data.iterdir()} == {"tyrex.zip", "LICENCES.txt"}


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
    assert {path.name for path in (tmp_path / "data").iterdir()} == {"sle", "LICENCES.txt"}


def test_generate_fetches_trials_only_when_asked_and_uses_them(server, tmp_path, walk_file):
    (tmp_path / "list.csv").write_text(
        HEADER + row(server, "mocap", "lab/a.c3d", walk_file.read_bytes())
    )
    configure(tmp_path, downloads="list.csv", builtin={"people": 1, "activities": ["walking"]})
    succeeds(tmp_path, "generate", "--", "--dry-run")
    assert not server.asked
    assert "1 motion-capture trials" in succeeds(tmp_path, "generate", "--download")
    assert (
        "| lab/a.c3d | ann | walking | CC0 |"
        in (tmp_path / "results/sim/dataset_card.md").read_text()
    )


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


def archive(path, name, linkname=""):
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w") as file:
            file.writestr(name, b"0" * 100)
    else:
        with tarfile.open(path, "w") as file:
            member = tarfile.TarInfo(name)
            member.type, member.linkname = (
                tarfile.SYMTYPE if linkname else tarfile.REGTYPE,
                linkname,
            )
            file.addfile(member)
    return path


@pytest.mark.parametrize("kind", ["a.zip", "a.tar"])
@pytest.mark.parametrize("name", ["../escaped", "a/../../escaped", "..\\escaped", "{home}/escaped"])
def test_an_archive_cannot_write_outside_its_folder(tmp_path, kind, name):
    with pytest.raises(InputError, match=f"{kind}: would write .* outside its folder"):
        unpack(archive(tmp_path / kind, name.format(home=tmp_path)), tmp_path / "out")
    assert not list(tmp_path.rglob("*escaped"))


def test_an_archive_cannot_link_outside_its_folder(tmp_path):
    with pytest.raises(InputError, match="link that leads outside"):
        unpack(archive(tmp_path / "a.tar", "door", linkname=".."), tmp_path / "out")


def test_sizes_past_the_limits_are_refused_unread(tmp_path, monkeypatch):
    for name, size_bytes, read in (
        ("a.c3d", limits.FILE_BYTES, read_capture),
        ("a.csv", limits.SHEET_BYTES, read_trial_sheet),
    ):
        with (tmp_path / name).open("wb") as file:
            file.truncate(size_bytes + 10**6)  # sparse, so it takes no space
        with pytest.raises(InputError, match=f"{name}: is .* over the limit"):
            read(tmp_path / name)
    monkeypatch.setattr(limits, "UNPACKED_BYTES", 99)
    with pytest.raises(InputError, match="unpacks to at least"):
        unpack(archive(tmp_path / "a.zip", "big"), tmp_path / "out")
    assert not list((tmp_path / "out").iterdir())
