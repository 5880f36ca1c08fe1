SELECT l_shipmode, sum(l_extendedprice * (1 - l_discount)), avg(l_quantity) FROM lineitem
WHERE l_shipdate BETWEEN ? AND ? AND l_returnflag = ? GROUP BY 1 ORDER BY 2 DESC;
SELECT o_orderkey, o_totalprice FROM orders JOIN customer ON c_custkey = o_custkey
WHERE c_mktsegment = ? AND o_orderdate > ? ORDER BY o_totalprice DESC LIMIT 25;
SELECT n_name, count(DISTINCT s_suppkey) FROM supplier JOIN nation ON n_nationkey = s_nationkey
JOIN partsupp ON ps_suppkey = s_suppkey JOIN part ON p_partkey = ps_partkey
WHERE p_type LIKE ? AND p_size < ? GROUP BY 1;
SELECT c_name FROM customer WHERE c_acctbal > ?
AND NOT EXISTS (SELECT 1 FROM orders WHERE o_custkey = c_custkey AND o_orderpriority = ?);
SELECT p_name, (SELECT min(ps_supplycost) FROM partsupp WHERE ps_partkey = p_partkey) FROM part
WHERE p_brand = ? AND p_container IN (?, ?, ?);
SELECT * FROM orders JOIN lineitem ON l_orderkey = o_orderkey WHERE o_custkey = ?;
