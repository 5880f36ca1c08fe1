package org.springframework.samples.store;

import org.springframework.data.jpa.repository.JpaRepository;

public interface Items extends JpaRepository<Item, Integer> {}
