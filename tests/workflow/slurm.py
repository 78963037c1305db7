"""A one-node SLURM on loopback, with daemons, key and state of its own."""

import os
import socket
import subprocess
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

# The executor plugin drops SLURM_CONF, so the file has to be in its default place.
CONF = Path("/etc/slurm/slurm.conf")
SETTINGS = """\
# Written by exogait's tests, which remove it again.
ClusterName=exogait
SlurmctldHost={host}(127.0.0.1)
SlurmctldPort={ports[0]}
SlurmdPort={ports[1]}
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket={home}/munge.socket
SlurmUser=root
StateSaveLocation={home}/state
SlurmdSpoolDir={home}/spool
SlurmctldPidFile={home}/slurmctld.pid
SlurmdPidFile={home}/slurmd.pid
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MinJobAge=3600
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU_Memory
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
NodeName={host} NodeAddr=127.0.0.1 CPUs=2 RealMemory=8000
PartitionName=test Nodes={host} Default=YES State=UP
"""


def _free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


def _wait_for(is_ready, home):
    deadline_s = time.monotonic() + 60
    while not is_ready():
        assert time.monotonic() < deadline_s, [log.read_text() for log in home.glob("*.log")]
        time.sleep(0.2)


def ask(*command):
    return subprocess.run(command, capture_output=True, text=True, check=False).stdout


@contextmanager
def one_node_slurm(home, conf=CONF):
    """Raises FileExistsError, having changed nothing, if SLURM is already set up."""
    host = socket.gethostname().partition(".")[0]
    with ExitStack() as stack:

        def start(*command):
            log = stack.enter_context((home / f"{command[0]}.log").open("w"))
            process = stack.enter_context(subprocess.Popen(command, stdout=log, stderr=log))
            stack.callback(process.terminate)

        with conf.open("x") as file:
            stack.callback(conf.unlink)
            file.write(SETTINGS.format(host=host, home=home, ports=[_free_port(), _free_port()]))
        (home / "munge.key").touch(0o600)
        (home / "munge.key").write_bytes(os.urandom(128))
        places = {"key-file": "key", "socket": "socket", "pid-file": "pid", "seed-file": "seed"}
        # --force, because a test's folder is closed to other users, which munged would refuse.
        start(
            "munged",
            "--foreground",
            "--force",
            *(f"--{flag}={home}/munge.{end}" for flag, end in places.items()),
        )
        _wait_for((home / "munge.socket").exists, home)
        start("slurmctld", "-D")
        start("slurmd", "-D")
        _wait_for(lambda: ask("sinfo", "-h", "-o", "%t").strip() == "idle", home)
        stack.callback(ask, "scancel", "--partition=test")
        yield
