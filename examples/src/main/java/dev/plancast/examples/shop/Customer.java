package dev.plancast.examples.shop;

import jakarta.persistence.Entity;
import jakarta.persistence.Id;
import jakarta.persistence.JoinColumn;
import jakarta.persistence.OneToMany;
import java.util.ArrayList;
import java.util.List;

/** A customer, whose purchases are loaded when they are first read. For one session. */
@Entity
public class Customer {

  @Id int id;
  String name = "";
  String city = "";

  @OneToMany
  @JoinColumn(name = "customer_id", insertable = false, updatable = false)
  List<Purchase> purchases = new ArrayList<>();

  public int spent() {
    return purchases.stream().mapToInt(purchase -> purchase.total).sum();
  }
}
