package dev.plancast.internal.settings;

import dev.plancast.internal.jvm.Digest;
import org.jspecify.annotations.Nullable;

/**
 * The value that a setting got at one moment, which may be unknown until the server has been asked.
 * Whatever shares this object then knows it too. For one thread at a time.
 */
final class SettingValue {
  private final String name;
  private @Nullable String text;
  private long digest;

  SettingValue(String name, @Nullable String text) {
    this.name = name;
    if (text != null) {
      learn(text);
    }
  }

  @Nullable String text() {
    return text;
  }

  /**
   * Returns 0 for an empty value, which is also what is left of a custom setting after its reset.
   */
  long digest() {
    return digest;
  }

  void learn(String read) {
    if (text == null) {
      text = read;
      digest = read.isEmpty() ? 0 : Digest.of(Digest.of(0, name), read);
    }
  }
}
