-- The companies that are there already stay public.
ALTER TABLE companies ADD COLUMN private INTEGER NOT NULL DEFAULT 0 CHECK (private IN (0, 1));

-- Only a private company has members.
CREATE TABLE members (
  company TEXT NOT NULL REFERENCES companies,
  -- The `sub` of the member's tokens.
  user TEXT NOT NULL,
  role TEXT NOT NULL CHECK (role IN ('owner', 'clerk')),
  PRIMARY KEY (company, user)
) STRICT;

-- 1 for a company's first payment, 2 for its second. Payments from before this migration have none.
-- Each company counts for itself: gaps in one shared count would betray a private company's payments.
ALTER TABLE invoices ADD COLUMN payment_order INTEGER;
CREATE UNIQUE INDEX invoices_by_payment_order ON invoices (company, payment_order);
