package org.springframework.samples.store;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;

@Entity
public class Item {
  @Id int id;
  int price;
}
