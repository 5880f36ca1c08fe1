SELECT balance FROM accounts WHERE token = ?;
SELECT p.day, p.amount, m.name FROM payments p JOIN merchants m ON m.id = p.merchant
WHERE p.account = ? AND p.day > ? ORDER BY p.day DESC LIMIT 50;
SELECT date_trunc('month', day), sum(amount) FROM payments WHERE day BETWEEN ? AND ? AND status = ? GROUP BY 1;
SELECT b.region, count(*), max(l.seconds) FROM logins l JOIN accounts a ON a.id = l.account
JOIN branches b ON b.id = a.branch WHERE l.at > ? AND a.kind = ? GROUP BY 1;
SELECT account, sum(amount) OVER (PARTITION BY account ORDER BY day) FROM payments WHERE merchant = ?;
SELECT a.id FROM accounts a WHERE a.branch = ?
AND EXISTS (SELECT 1 FROM payments p WHERE p.account = a.id AND p.amount > ?);
