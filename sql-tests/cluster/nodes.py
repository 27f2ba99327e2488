"""Three example nodes on loopback, reached through dqlite's own shell."""

import random
import socket
import subprocess
import time

from support import BUILD

NODE = BUILD / "algt-node"
PATIENCE = 150  # seconds for one test, however busy the machine
MAX_ATTEMPTS = 200
DIES_WITH_US = ["setpriv", "--pdeathsig", "KILL"]


def free_addresses():
    """Below the ports that clients are given, so that none takes that of a node which is down."""
    addresses = []
    for port in random.sample(range(20000, 32000), 100):
        with socket.socket() as probe:
            try:
                probe.bind(("127.0.0.1", port))
            except OSError:
                continue
        addresses.append(f"127.0.0.1:{port}")
        if len(addresses) == 3:
            return addresses
    raise OSError("no free ports")


class Cluster:
    def __init__(self, folder):
        self.folder = folder
        self.addresses = free_addresses()
        self.running = {}
        self.deadline = time.monotonic() + PATIENCE
        self.shell = ["dqlite", "-s", ",".join(self.addresses), "ledger"]

    def node_command(self, verb, address, last):
        return [NODE, verb, str(self.addresses.index(address) + 1), address, last]

    def start(self, *addresses):
        for address in addresses:
            self.running[address] = subprocess.Popen(
                DIES_WITH_US + self.node_command("run", address, self.folder / address))

    def kill(self, *addresses):
        for node in [self.running.pop(address) for address in addresses]:
            node.kill()
            node.wait()

    def kill_all(self):
        self.kill(*self.running)

    def found(self):
        self.start(*self.addresses)
        for address in self.addresses[1:]:
            self.run(self.node_command("add", address, self.ask(".leader")), check=True)

    def run(self, command, **options):
        return subprocess.run(DIES_WITH_US + command, text=True, stdout=subprocess.PIPE,
                              timeout=self.deadline - time.monotonic(), **options)

    def ask(self, statement):
        """Repeats a statement until it is acknowledged, and returns its output."""
        for attempt in range(MAX_ATTEMPTS):
            done = self.run(self.shell + [statement], stderr=subprocess.PIPE)
            if done.returncode == 0:
                return done.stdout.strip()
            for address, node in list(self.running.items()):
                assert node.poll() is None or address not in self.running, f"{address} has died"
            time.sleep(random.uniform(0, 0.01 * min(attempt + 1, 20)))
        raise AssertionError(f"{statement}\n{done.stderr}")

    def rows(self, query):
        return [line.split("|") for line in self.ask(query).splitlines()]
