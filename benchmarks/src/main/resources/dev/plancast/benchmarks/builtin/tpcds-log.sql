SELECT i_brand, sum(ss_net_paid) FROM store_sales JOIN item ON i_item_sk = ss_item_sk
JOIN date_dim ON d_date_sk = ss_sold_date_sk WHERE d_moy = ? AND i_category = ?
GROUP BY 1 ORDER BY 2 DESC LIMIT 100;
SELECT count(*), avg(sr_return_amt) FROM store_sales
JOIN store_returns ON sr_item_sk = ss_item_sk AND sr_ticket_number = ss_ticket_number
WHERE ss_quantity BETWEEN ? AND ?;
SELECT ca_state, count(*) FROM web_sales JOIN customer ON c_customer_sk = ws_bill_customer_sk
JOIN customer_address ON ca_address_sk = c_current_addr_sk
WHERE c_birth_year > ? AND ws_list_price < ? GROUP BY 1;
SELECT i_item_id, rank() OVER (PARTITION BY i_class ORDER BY ws_net_profit)
FROM web_sales JOIN item ON i_item_sk = ws_item_sk WHERE i_color IN (?, ?);
SELECT c_last_name FROM customer WHERE c_first_name LIKE ?
AND c_customer_sk IN (SELECT sr_customer_sk FROM store_returns WHERE sr_fee > ?);
