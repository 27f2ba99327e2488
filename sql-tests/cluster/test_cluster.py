"""A ledger on three dqlite nodes stays exact and whole when its leader is killed."""

import os
import random
import re
import signal
import subprocess
import tempfile
import unittest
from collections import namedtuple
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from fractions import Fraction
from pathlib import Path

from nodes import PATIENCE, Cluster, free_addresses
from support import BUILD, ROOT

CLIENTS = 4
TRANSFERS_PER_ROUND = 60
OPENING = {name: 10**25 + Fraction(1, 3 + i) for i, name in enumerate("abcde")}

Transfer = namedtuple("Transfer", "id payer payee quantity price parts")


def random_transfers(seed):
    """Amounts that neither a double nor a decimal can hold."""
    rng = random.Random(seed)
    return [Transfer(seed * TRANSFERS_PER_ROUND + i, *rng.sample(sorted(OPENING), 2),
                     rng.randrange(1, 10**rng.randint(1, 18)), f"{rng.randrange(1, 10**5)}e-2",
                     rng.randrange(1, 100))
            for i in range(TRANSFERS_PER_ROUND)]


def amount(transfer):
    return transfer.quantity * Fraction(transfer.price) / transfer.parts


class InFolder(unittest.TestCase):
    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)


class Failover(InFolder):
    def setUp(self):
        super().setUp()
        self.acknowledged = []
        self.cluster = cluster = Cluster(self.folder)
        self.addCleanup(cluster.kill_all)
        cluster.found()
        schema = (ROOT / "ext/cluster/ledger.sql").read_text().replace("\n", " ")
        self.assertNotIn("Error", cluster.run(cluster.shell, input=schema + "\n").stdout)
        for name, balance in OPENING.items():
            cluster.ask(f"INSERT OR REPLACE INTO account VALUES ('{name}', rat('{balance}'))")

    def send(self, transfer):
        self.cluster.ask("INSERT INTO transfer VALUES ({}, '{}', '{}', rat_eval('a * b / c', "
                         "{}, '{}', {})) ON CONFLICT (id) DO NOTHING".format(*transfer))
        self.acknowledged.append(transfer)

    def send_and_kill_leader(self, transfers):
        """Returns the address of the node that it killed."""
        def kill_leader():
            leader = self.cluster.ask(".leader")
            self.cluster.kill(leader)
            return leader

        half = len(transfers) // 2
        clients = ThreadPoolExecutor(CLIENTS)
        try:
            sent = [clients.submit(self.send, transfer) for transfer in transfers[:half]]
            killed = clients.submit(kill_leader)
            sent += [clients.submit(self.send, transfer) for transfer in transfers[half:-CLIENTS]]
            killed.result()
            # However late the kill came, some writes follow it.
            sent += [clients.submit(self.send, transfer) for transfer in transfers[-CLIENTS:]]
            for future in sent:
                future.result()
            return killed.result()
        finally:
            clients.shutdown(cancel_futures=True)

    def check_total(self):
        self.assertEqual(self.cluster.ask("SELECT rat_text(rat_sum(balance)) FROM account"),
                         str(sum(OPENING.values())))

    def check_transfers(self):
        self.assertEqual(
            self.cluster.rows("SELECT id, payer, payee, rat_text(amount) FROM transfer ORDER BY 1"),
            [[str(t.id), t.payer, t.payee, str(amount(t))] for t in sorted(self.acknowledged)])

    def check_balances(self):
        balances = dict(OPENING)
        for transfer in self.acknowledged:
            balances[transfer.payer] -= amount(transfer)
            balances[transfer.payee] += amount(transfer)
        self.assertEqual(
            self.cluster.rows("SELECT name, rat_text(balance) FROM account ORDER BY balance"),
            [[name, str(balances[name])] for name in sorted(balances, key=balances.get)])

    def check(self):
        self.check_total()
        self.check_transfers()
        self.check_balances()
        self.assertEqual(self.cluster.ask("SELECT * FROM pragma_integrity_check"), "ok")

    def test_acknowledged_transfers_survive(self):
        cluster = self.cluster
        self.assertEqual([role for _, _, role in cluster.rows(".cluster")], ["voter"] * 3)
        for seed in range(2):
            killed = self.send_and_kill_leader(random_transfers(seed))
            self.check()
            cluster.start(killed)
        self.assertEqual(len(self.acknowledged), 2 * TRANSFERS_PER_ROUND)

        cluster.kill_all()
        cluster.start(*cluster.addresses)
        self.check()

        # The checks must notice a lost write, and the least of errors.
        cluster.ask("DELETE FROM transfer WHERE id = 7")
        cluster.ask("UPDATE account SET balance = rat_add(balance, '1e-60') WHERE name = 'a'")
        for check in self.check_total, self.check_transfers, self.check_balances:
            self.assertRaisesRegex(AssertionError, "!=", check)


class Manual(InFolder):
    def test_page_does_what_it_says(self):
        page = (ROOT / "docs/cluster.md").read_text(encoding="utf-8")
        _, *steps = re.findall(r"(?ms)^```sh\n(.*?)^```$", page)  # the first installs and builds
        addresses = free_addresses()
        script = re.sub(r"127\.0\.0\.1:900(\d)", lambda n: addresses[int(n[1]) - 1], "".join(steps))
        (self.folder / "build").symlink_to(BUILD)
        (self.folder / "ext").symlink_to(ROOT / "ext")

        # timeout ends the whole group of processes, even if this one is gone by then.
        with tempfile.TemporaryFile("w+") as output, tempfile.TemporaryFile("w+") as errors:
            shell = subprocess.Popen(["timeout", "-sKILL", str(PATIENCE), "bash", "-c",
                                      script + "wait"], cwd=self.folder, stdout=output,
                                     stderr=errors, start_new_session=True)
            try:
                status = shell.wait()
            finally:
                with suppress(ProcessLookupError):
                    os.killpg(shell.pid, signal.SIGKILL)
            output.seek(0)
            errors.seek(0)
            self.assertEqual((status, output.read().splitlines()),
                             (0, re.findall(r"(?m)^#> (.*)", script)), errors.read())
