SELECT count(*), avg(heat) FROM batches WHERE line = ? AND hall = ? AND week BETWEEN ? AND ?;
SELECT * FROM batches WHERE bulk = ? AND size > ? AND grams > ? AND part LIKE ? ORDER BY scrap DESC LIMIT 25;
SELECT s.crew, sum(b.scrap) FROM batches b
JOIN shifts s ON s.line = b.line AND s.week = b.week AND s.turn = b.turn AND s.hall = b.hall
WHERE s.warmth > ? AND b.seconds > ? GROUP BY 1;
SELECT m.maker, m.model, count(*) FROM batches b JOIN machines m ON m.serial = b.serial AND m.line = b.line
WHERE m.built < ? AND b.started > ? GROUP BY 1, 2;
SELECT f.code, avg(b.heat) FROM faults f JOIN batches b ON b.id = f.batch AND b.serial = f.serial
WHERE f.severity >= ? AND b.scrap > ? GROUP BY 1;
SELECT count(*) FROM faults f JOIN services v ON v.serial = f.serial AND v.line = f.line
WHERE v.cost > ? AND f.week > v.week AND f.remark LIKE ?;
SELECT m.hall, count(DISTINCT f.code) FROM machines m JOIN faults f ON f.serial = m.serial
JOIN shifts s ON s.line = f.line AND s.week = f.week AND s.turn = f.turn
WHERE m.maker = ? AND m.model = ? AND s.staff < ? GROUP BY 1;
SELECT b.part, count(*) FROM batches b JOIN faults f ON f.line = b.line AND f.week = b.week AND f.turn = b.turn
WHERE f.code = ? AND b.hall = ? GROUP BY 1;
SELECT v.crew, max(s.warmth) FROM services v JOIN shifts s ON s.crew = v.crew AND s.week = v.week
WHERE v.line = ? GROUP BY 1;
SELECT m.serial FROM machines m WHERE m.hall = ?
AND m.serial IN (SELECT b.serial FROM batches b WHERE b.heat IS NULL AND b.size > ?);
