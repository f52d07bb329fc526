CREATE TABLE companies (
  slug TEXT PRIMARY KEY,
  name TEXT NOT NULL,
  email TEXT NOT NULL UNIQUE COLLATE NOCASE
) STRICT;

-- Amounts are in cents, so each of these has two decimal places.
CREATE TABLE currencies (code TEXT PRIMARY KEY) STRICT;
INSERT INTO currencies VALUES ('EUR'), ('GBP'), ('USD');

CREATE TABLE invoices (
  id INTEGER PRIMARY KEY,
  number TEXT NOT NULL UNIQUE,
  company TEXT NOT NULL REFERENCES companies,
  description TEXT NOT NULL,
  amount INTEGER NOT NULL CHECK (amount > 0),
  currency TEXT NOT NULL REFERENCES currencies,
  due TEXT NOT NULL,
  -- The id of the payment that settled it.
  payment TEXT
) STRICT;

CREATE INDEX invoices_by_company ON invoices (company, id);

-- An invoice becomes overdue when its day has ended in UTC, with no write.
CREATE VIEW invoice_states AS
SELECT *, iif(payment IS NOT NULL, 'paid', iif(due < date('now'), 'overdue', 'open')) AS status
FROM invoices;
