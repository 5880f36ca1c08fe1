package dev.plancast.examples.shop;

import java.util.List;
import org.springframework.data.jpa.repository.Query;
import org.springframework.data.repository.CrudRepository;

/** Reads customers and what they bought. */
interface Customers extends CrudRepository<Customer, Integer> {
  List<Customer> findByCity(String city);

  /** Its author forgot {@code a.customerId = b.customerId}. */
  @Query(
      """
      select count(*) from Purchase a, Purchase b
      where a.total < b.total and a.customerId <= ?1 and b.customerId <= ?1""")
  long countLargerPurchases(int lastCustomer);
}
