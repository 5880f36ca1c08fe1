package org.springframework.samples.store;

import jakarta.persistence.EntityManager;
import java.util.List;
import org.springframework.stereotype.Service;
import org.springframework.transaction.annotation.Transactional;

/** A service, whose exceptions Spring doesn't translate. */
@Service
@Transactional
public class Inventory {
  private final EntityManager entities;

  Inventory(EntityManager entities) {
    this.entities = entities;
  }

  public List<Item> all() {
    return entities.createQuery("from Item", Item.class).getResultList();
  }

  public void removeAtCommit(int id) {
    entities.remove(entities.find(Item.class, id));
  }

  public int sumOfFirst(int count) {
    int sum = 0;
    for (int id = 1; id <= count; id++) {
      sum += entities.find(Item.class, id).price;
    }
    return sum;
  }
}
