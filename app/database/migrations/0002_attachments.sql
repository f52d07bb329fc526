CREATE TABLE attachments (
  invoice TEXT NOT NULL REFERENCES invoices (number),
  name TEXT NOT NULL,
  size INTEGER NOT NULL,
  -- What the file is called in R2 or on disk.
  key TEXT NOT NULL UNIQUE,
  PRIMARY KEY (invoice, name)
) STRICT;
