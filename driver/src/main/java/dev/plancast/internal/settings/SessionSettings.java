package dev.plancast.internal.settings;

import dev.plancast.internal.statement.SessionChange;
import java.util.ArrayList;
import java.util.List;

/**
 * Follows a session's settings through SET, transactions and savepoints, by the server's rules. Its
 * memory doesn't grow with the session's history. For one thread at a time.
 */
public final class SessionSettings {
  /** RESET ALL leaves these as they are. */
  private static final List<String> ROLES = List.of("role", "session_authorization");

  private record SavedSettings(
      String savepoint, SettingValues current, SettingValues afterCommit) {}

  /** What RESET gives. It may differ from the start: a pool may have set things before that. */
  private final SettingValues defaults = SettingValues.unknown();

  private final SettingValue roleAfterDiscard = new SettingValue("role", null);
  private final List<SavedSettings> savepoints = new ArrayList<>();
  private SettingValues current = SettingValues.unknown();
  private SettingValues afterCommit = current;
  private SettingValues afterRollback = current;

  public SettingValues current() {
    return current;
  }

  /** Tells whether the end of the transaction may change anything. */
  @SuppressWarnings("ReferenceEquality") // Each change makes a new object.
  public boolean dependOnTransaction() {
    return current != afterRollback || afterCommit != afterRollback || !savepoints.isEmpty();
  }

  /** Takes note of a change that has succeeded. */
  public void apply(SessionChange change) {
    if (change instanceof SessionChange.Assign set) {
      // A DateStyle that names one of its two parts keeps the other.
      String text = set.name().equals("datestyle") ? null : set.value();
      set(set.name(), new SettingValue(set.name(), text), set.local());
    } else if (change instanceof SessionChange.Reset reset) {
      set(reset.name(), defaults.value(reset.name()), reset.local());
    } else if (change instanceof SessionChange.ResetAll reset) {
      current = resetAll(current, reset.discards());
      afterCommit = resetAll(afterCommit, reset.discards());
    } else if (change instanceof SessionChange.MakeSavepoint savepoint) {
      savepoints.add(new SavedSettings(savepoint.name(), current, afterCommit));
    } else if (change instanceof SessionChange.ReleaseSavepoint savepoint) {
      savepoints.subList(Math.max(0, find(savepoint.name())), savepoints.size()).clear();
    } else if (change instanceof SessionChange.RollBackTo savepoint) {
      rollBackTo(find(savepoint.name()));
    } else if (change instanceof SessionChange.EndTransaction end) {
      end(end.commits() ? afterCommit : afterRollback);
    } else if (change instanceof SessionChange.Unknown) {
      current = SettingValues.unknown();
      afterCommit = SettingValues.unknown();
    }
  }

  /** Takes note of a transaction that has ended unseen, in one way or the other. */
  @SuppressWarnings("ReferenceEquality")
  public void endedUnseen() {
    end(afterCommit == afterRollback ? afterCommit : SettingValues.unknown());
  }

  /** Takes note that anything may have happened, to settings, savepoints and the transaction. */
  public void forget() {
    apply(SessionChange.UNKNOWN);
    afterRollback = SettingValues.unknown();
    savepoints.clear();
  }

  /** Takes note that a pool may end the transaction and change a setting, unseen. */
  public void forget(String name) {
    boolean settled = !dependOnTransaction();
    end(settled ? current.with(name, new SettingValue(name, null)) : SettingValues.unknown());
  }

  private void set(String name, SettingValue value, boolean local) {
    if (name.equals("session_authorization")) {
      // It resets the role too.
      apply(SessionChange.UNKNOWN);
      return;
    }
    current = current.with(name, value);
    afterCommit = local ? afterCommit : afterCommit.with(name, value);
  }

  private SettingValues resetAll(SettingValues before, boolean discards) {
    if (discards) {
      return defaults.with("role", roleAfterDiscard);
    }
    SettingValues after = defaults;
    for (String name : ROLES) {
      after = after.with(name, before.value(name));
    }
    return after;
  }

  private int find(String savepoint) {
    int index = savepoints.size() - 1;
    while (index >= 0 && !savepoints.get(index).savepoint.equals(savepoint)) {
      index--;
    }
    return index;
  }

  private void rollBackTo(int index) {
    savepoints.subList(index + 1, savepoints.size()).clear();
    if (index < 0) {
      apply(SessionChange.UNKNOWN);
    } else {
      current = savepoints.get(index).current;
      afterCommit = savepoints.get(index).afterCommit;
    }
  }

  private void end(SettingValues outcome) {
    current = outcome;
    afterCommit = outcome;
    afterRollback = outcome;
    savepoints.clear();
  }
}
