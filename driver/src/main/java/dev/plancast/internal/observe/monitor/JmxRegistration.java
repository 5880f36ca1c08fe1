package dev.plancast.internal.observe.monitor;

import dev.plancast.Drift;
import dev.plancast.internal.jvm.Log;
import dev.plancast.internal.observe.health.Health;
import dev.plancast.internal.observe.health.Problem;
import dev.plancast.internal.thread.Daemon;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.atomic.AtomicBoolean;
import javax.management.InstanceAlreadyExistsException;
import javax.management.JMException;
import javax.management.ObjectName;
import org.jspecify.annotations.Nullable;

/** Puts the statement table in the platform's MBean server. */
public final class JmxRegistration {
  private static final String NAME = "dev.plancast:type=StatementTable";
  private static final AtomicBoolean WANTED = new AtomicBoolean();

  private JmxRegistration() {}

  /** Returns at once, because starting the MBean server would delay the first connection. */
  static void register() {
    if (WANTED.compareAndSet(false, true)) {
      Daemon.of("plancast-jmx", JmxRegistration::update).start();
    }
  }

  /** Removes the bean, which would keep the classes of an undeployed application loaded. */
  public static void unregister() {
    if (WANTED.compareAndSet(true, false)) {
      update();
    }
  }

  private static synchronized void update() {
    try {
      Bean.setRegistered(WANTED.get());
    } catch (Exception | LinkageError e) {
      Log.fault("The statement table isn't available over JMX", e);
    }
  }

  /** Only this class needs {@code java.management}, which a trimmed JDK may lack. */
  private static final class Bean implements StatementTableMXBean {
    private static @Nullable ObjectName registered;

    static void setRegistered(boolean wanted) throws JMException {
      if (wanted && registered == null) {
        try {
          registered = registerAs(NAME);
        } catch (InstanceAlreadyExistsException e) {
          // Another application in this JVM has a copy of the driver.
          registered = registerAs(NAME + ",copy=" + System.identityHashCode(Monitor.SHARED));
        }
      } else if (!wanted && registered != null) {
        ManagementFactory.getPlatformMBeanServer().unregisterMBean(registered);
        registered = null;
      }
    }

    private static ObjectName registerAs(String name) throws JMException {
      return ManagementFactory.getPlatformMBeanServer()
          .registerMBean(new Bean(), new ObjectName(name))
          .getObjectName();
    }

    @Override
    public String getSince() {
      return Monitor.SHARED.since().toString();
    }

    @Override
    public List<StatementTotals> getStatements() {
      return Monitor.SHARED.report().statements();
    }

    @Override
    public List<LimitTotals> getLimits() {
      return Monitor.SHARED.report().limits();
    }

    @Override
    public List<String> getDrift() {
      return Monitor.SHARED.drift().stream().map(Drift::message).toList();
    }

    @Override
    public String summary() {
      return Monitor.SHARED.report().summary();
    }

    @Override
    public String page() {
      return Monitor.SHARED.fullReport().page();
    }

    @Override
    public String export() {
      return TableExport.write(Monitor.SHARED.fullReport());
    }

    @Override
    public List<String> getProblems() {
      return Health.problems().stream().map(Problem::toString).toList();
    }

    @Override
    public void reset() {
      Monitor.SHARED.reset();
    }
  }
}
