package org.springframework.samples.store;

import dev.plancast.AdmissionPolicy;
import java.util.Optional;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;

/** An application whose package, like PetClinic's, looks like a part of Spring. */
@SpringBootApplication(proxyBeanMethods = false)
public class StoreApplication {
  @Bean
  AdmissionPolicy noTruncatedPrices() {
    return execution -> Optional.of("it rounds").filter(no -> execution.sql().contains("trunc("));
  }

  @Bean
  AdmissionPolicy noRemovals() {
    return execution ->
        Optional.of("items stay").filter(no -> execution.sql().startsWith("delete"));
  }
}
