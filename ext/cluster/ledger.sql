/* A ledger in which one INSERT is a whole transfer. */
CREATE TABLE account(
  name TEXT PRIMARY KEY,
  balance BLOB NOT NULL CONSTRAINT no_overdraft CHECK (balance >= rat(0))
) STRICT;
CREATE INDEX account_balance ON account(balance);

CREATE TABLE transfer(
  id INTEGER PRIMARY KEY,
  payer TEXT NOT NULL,
  payee TEXT NOT NULL CHECK (payee <> payer),
  amount BLOB NOT NULL CHECK (amount > rat(0))
) STRICT;

CREATE TRIGGER settle AFTER INSERT ON transfer BEGIN
  SELECT RAISE(ABORT, 'no such account')
    WHERE (SELECT count(*) FROM account WHERE name IN (new.payer, new.payee)) <> 2;
  UPDATE account SET balance = rat_sub(balance, new.amount) WHERE name = new.payer;
  UPDATE account SET balance = rat_add(balance, new.amount) WHERE name = new.payee;
END;
