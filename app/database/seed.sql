-- Made-up data for development. Every start runs this, and it leaves existing rows alone.
INSERT OR IGNORE INTO companies (slug, name, email) VALUES
  ('acme', 'Acme Example Works', 'billing@acme.example.com'),
  ('placeholder', 'Placeholder Paper Co.', 'billing@placeholder.example.com'),
  ('sample', 'Sample Shipping Ltd', 'billing@sample.example.com');

INSERT OR IGNORE INTO invoices (number, company, description, amount, currency, due, payment) VALUES
  ('INV-1001', 'acme', 'Anvils, one dozen', 84000, 'EUR', date('now', '-60 days'), 'pi_example'),
  ('INV-1002', 'acme', 'Anvil polishing', 12550, 'EUR', date('now', '-12 days'), NULL),
  ('INV-1003', 'acme', 'Spare springs', 4900, 'EUR', date('now', '+30 days'), NULL),
  ('INV-1004', 'placeholder', 'Blank pages, 40 reams', 31200, 'USD', date('now', '-45 days'), NULL),
  ('INV-1005', 'sample', 'Empty crates', 150000, 'GBP', date('now', '+14 days'), NULL);
