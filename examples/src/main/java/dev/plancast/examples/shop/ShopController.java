package dev.plancast.examples.shop;

import dev.plancast.spring.QueryRejectedDataAccessException;
import org.springframework.http.HttpStatus;
import org.springframework.http.ProblemDetail;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** One request with an N+1, and one with a join that gets out of hand. */
@RestController
class ShopController {
  private final Customers customers;

  ShopController(Customers customers) {
    this.customers = customers;
  }

  @GetMapping("/spending")
  int spending(@RequestParam("city") String city) {
    return customers.findByCity(city).stream().mapToInt(Customer::spent).sum();
  }

  @GetMapping("/report")
  long report(@RequestParam("customers") int count) {
    return customers.countLargerPurchases(count);
  }

  /** Without this, a refusal is an error 500 like any other. */
  @ExceptionHandler
  ProblemDetail refused(QueryRejectedDataAccessException refusal) {
    return ProblemDetail.forStatusAndDetail(HttpStatus.BAD_REQUEST, "Ask for less at once.");
  }
}
