package org.springframework.samples.store;

import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** A route and a job that both ask for too much. */
@RestController
public class Catalogue {
  private final Inventory inventory;

  Catalogue(Inventory inventory) {
    this.inventory = inventory;
  }

  @GetMapping("/catalogue/{season}")
  public void print() {
    inventory.all();
  }
}
