package dev.plancast.training.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.plancast.training.UserError;
import dev.plancast.training.database.Server;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class DatabaseUrlTest {

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          jdbc:postgresql://db/shop?ssl=true  | jdbc:postgresql://db/shop?ssl=true
          jdbc:plancast:postgresql://db/shop  | jdbc:postgresql://db/shop
          postgres://db/shop                  | jdbc:postgresql://db:6000/shop
          postgresql://a:1,b/my%20shop        | jdbc:postgresql://a:1,b:6000/my+shop
          postgresql://[::1]/shop             | jdbc:postgresql://[::1]:6000/shop
          postgresql:///shop?host=db&port=7   | jdbc:postgresql://db:7/shop
          postgresql://                       | jdbc:postgresql://home:6000/usual
          """)
  void fillsTheGapsOfAUrlFromTheVariables(String url, String jdbc) {
    assertThat(
            DatabaseUrl.parse(
                    url, Map.of("PGHOST", "home", "PGPORT", "6000", "PGDATABASE", "usual"))
                .url())
        .isEqualTo(jdbc);
  }

  @Test
  void theUrlWinsOverTheVariablesAndItsPasswordIsNeverShown() {
    Server server =
        DatabaseUrl.parse(
            "postgresql://ann:p%40s+s@db/shop?connect_timeout=3",
            Map.of("PGUSER", "bob", "PGSSLMODE", "require"));

    assertThat(server.defaults())
        .isEqualTo(
            Map.of(
                "user", "ann", "password", "p@s+s", "connectTimeout", "3", "sslmode", "require"));
    assertThat(server).hasToString("db:5432/shop");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "postgresql://db:5432/shop?user=ann@corp&password=a/b?c@d",
        "postgresql://ann@corp@db:5432/shop?password=a/b?c@d",
        "postgresql://ann@corp:a/b?c@d@db:5432/shop?application_name=x@y"
      })
  void anAtSignInAParameterIsNotTheEndOfAPassword(String url) {
    Server server = DatabaseUrl.parse(url, Map.of());

    assertThat(server).hasToString("db:5432/shop");
    assertThat(server.defaults())
        .containsEntry("user", "ann@corp")
        .containsEntry("password", "a/b?c@d");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "mysql://ann:hunter2@db/shop",
        "jdbc:postgresql://ann:hunter2@db/shop",
        "jdbc:postgresql://db:port/shop?password=hunter2",
        "postgresql://ann:hunter2%zz@db/shop",
        "host=db password=hunter2"
      })
  void aBadUrlIsRefusedWithoutBeingRepeated(String url) {
    assertThatThrownBy(() -> DatabaseUrl.parse(url, Map.of()))
        .isInstanceOf(UserError.class)
        .hasMessageContaining("not a PostgreSQL URL")
        .hasMessageNotContaining("hunter2");
  }
}
