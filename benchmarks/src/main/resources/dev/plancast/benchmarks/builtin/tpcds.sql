ALTER TABLE date_dim ADD PRIMARY KEY (d_date_sk);
ALTER TABLE time_dim ADD PRIMARY KEY (t_time_sk);
ALTER TABLE item ADD PRIMARY KEY (i_item_sk);
ALTER TABLE store ADD PRIMARY KEY (s_store_sk);
ALTER TABLE promotion ADD PRIMARY KEY (p_promo_sk);
ALTER TABLE customer_address ADD PRIMARY KEY (ca_address_sk);
ALTER TABLE household_demographics ADD PRIMARY KEY (hd_demo_sk);
-- Below scale 1 the generator repeats some keys of the fact tables, and a few references dangle.
CREATE INDEX ON store_sales (ss_item_sk, ss_ticket_number);
CREATE INDEX ON store_returns (sr_item_sk, sr_ticket_number);
CREATE INDEX ON web_sales (ws_item_sk, ws_order_number);
ALTER TABLE customer ADD PRIMARY KEY (c_customer_sk),
  ADD FOREIGN KEY (c_current_addr_sk) REFERENCES customer_address NOT VALID,
  ADD FOREIGN KEY (c_current_hdemo_sk) REFERENCES household_demographics NOT VALID;
ALTER TABLE store_sales ADD FOREIGN KEY (ss_sold_date_sk) REFERENCES date_dim NOT VALID,
  ADD FOREIGN KEY (ss_sold_time_sk) REFERENCES time_dim NOT VALID,
  ADD FOREIGN KEY (ss_item_sk) REFERENCES item NOT VALID,
  ADD FOREIGN KEY (ss_customer_sk) REFERENCES customer NOT VALID,
  ADD FOREIGN KEY (ss_store_sk) REFERENCES store NOT VALID,
  ADD FOREIGN KEY (ss_promo_sk) REFERENCES promotion NOT VALID;
ALTER TABLE store_returns ADD FOREIGN KEY (sr_returned_date_sk) REFERENCES date_dim NOT VALID,
  ADD FOREIGN KEY (sr_item_sk) REFERENCES item NOT VALID,
  ADD FOREIGN KEY (sr_customer_sk) REFERENCES customer NOT VALID;
ALTER TABLE web_sales ADD FOREIGN KEY (ws_sold_date_sk) REFERENCES date_dim NOT VALID,
  ADD FOREIGN KEY (ws_item_sk) REFERENCES item NOT VALID,
  ADD FOREIGN KEY (ws_bill_customer_sk) REFERENCES customer NOT VALID,
  ADD FOREIGN KEY (ws_ship_addr_sk) REFERENCES customer_address NOT VALID;
