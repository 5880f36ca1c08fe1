package dev.plancast.internal.guard.budget;

import io.github.bucket4j.BucketConfiguration;
import io.github.bucket4j.VerboseResult;
import io.github.bucket4j.distributed.AsyncVerboseBucket;
import io.github.bucket4j.distributed.ExpirationAfterWriteStrategy;
import io.github.bucket4j.distributed.proxy.AsyncProxyManager;
import io.github.bucket4j.redis.lettuce.Bucket4jLettuce;
import io.lettuce.core.ClientOptions;
import io.lettuce.core.RedisClient;
import io.lettuce.core.RedisURI;
import io.lettuce.core.SocketOptions;
import io.lettuce.core.api.StatefulRedisConnection;
import io.lettuce.core.codec.ByteArrayCodec;
import io.lettuce.core.codec.RedisCodec;
import io.lettuce.core.codec.StringCodec;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.jspecify.annotations.Nullable;

/**
 * Keys' buckets in Redis or Valkey, kept by Bucket4j. No other class touches those optional
 * libraries. A token is a microsecond. For one thread.
 */
final class RedisBuckets implements AutoCloseable {
  /** No statement waits for this, and a busy JVM needs seconds for its first exchange. */
  private static final Duration TIMEOUT = Duration.ofSeconds(15);

  /** A bucket that has been full for this long is removed from the store. */
  private static final Duration KEPT_WHEN_FULL = Duration.ofSeconds(10);

  private final RedisURI uri;
  private final String database;
  private @Nullable RedisClient client;
  private @Nullable StatefulRedisConnection<String, byte[]> connection;

  RedisBuckets(String url, String database) {
    this.uri = RedisURI.create(url);
    this.uri.setTimeout(TIMEOUT);
    this.database = database;
  }

  /** Throws if a library is missing or the URL is malformed. It connects to nothing. */
  static void check(String url) throws ClassNotFoundException {
    Class.forName(Bucket4jLettuce.class.getName());
    RedisURI uri = RedisURI.create(url);
    // Lettuce takes a malformed port, or a password with a reserved character, for the host.
    if (uri.getHost() != null && !uri.getHost().matches("[\\w.-]+|\\[[\\p{XDigit}:.]+]")) {
      throw new IllegalArgumentException("malformed host");
    }
  }

  /** Names the store without its password. */
  String address() {
    return uri.getHost() == null ? "plancast.budgetStore" : uri.getHost() + ":" + uri.getPort();
  }

  /** Takes milliseconds from each key's bucket, even into debt, and returns what each has left. */
  double[] take(List<KeyBalance> keys, double[] millis)
      throws InterruptedException, ExecutionException, TimeoutException {
    AsyncProxyManager<String> buckets =
        Bucket4jLettuce.casBasedBuilder(connection())
            .expirationAfterWrite(
                ExpirationAfterWriteStrategy.basedOnTimeForRefillingBucketUpToMax(KEPT_WHEN_FULL))
            .build()
            .asAsync();
    List<CompletableFuture<? extends VerboseResult<?>>> answers = new ArrayList<>();
    for (int i = 0; i < millis.length; i++) {
      AsyncVerboseBucket bucket = bucket(buckets, keys.get(i));
      long tokens = tokens(Math.abs(millis[i]));
      answers.add(
          millis[i] < 0 ? bucket.addTokens(tokens) : bucket.consumeIgnoringRateLimits(tokens));
    }
    CompletableFuture.allOf(answers.toArray(CompletableFuture<?>[]::new))
        .get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
    return answers.stream()
        .mapToDouble(answer -> (double) answer.join().getDiagnostics().getAvailableTokens() / 1e3)
        .toArray();
  }

  void disconnect() {
    if (connection != null) {
      connection.close();
      connection = null;
    }
  }

  @Override
  public void close() {
    disconnect();
    if (client != null) {
      client.shutdown();
    }
  }

  private StatefulRedisConnection<String, byte[]> connection() {
    if (client == null) {
      client = RedisClient.create(uri);
      // Lettuce's own reconnecting would hold commands back, and log each attempt.
      client.setOptions(
          ClientOptions.builder()
              .autoReconnect(false)
              .socketOptions(SocketOptions.builder().connectTimeout(TIMEOUT).build())
              .build());
    }
    if (connection == null || !connection.isOpen()) {
      disconnect();
      connection = client.connect(RedisCodec.of(StringCodec.UTF8, ByteArrayCodec.INSTANCE));
    }
    return connection;
  }

  private AsyncVerboseBucket bucket(AsyncProxyManager<String> buckets, KeyBalance key) {
    long burst = tokens(key.rate().burstMillis());
    long perSecond = tokens(key.rate().millisPerSecond());
    BucketConfiguration rate =
        BucketConfiguration.builder()
            .addLimit(limit -> limit.capacity(burst).refillGreedy(perSecond, Duration.ofSeconds(1)))
            .build();
    // A stored bucket keeps its rate, so another rate needs another name.
    String name = "plancast:" + database + ":" + perSecond + ":" + burst + ":" + key.key();
    return buckets.builder().build(name, () -> CompletableFuture.completedFuture(rate)).asVerbose();
  }

  private static long tokens(double millis) {
    return Math.max(1, Math.round(millis * 1e3));
  }
}
