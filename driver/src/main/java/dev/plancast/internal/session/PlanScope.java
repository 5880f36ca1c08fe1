package dev.plancast.internal.session;

import dev.plancast.internal.settings.SettingNames;
import dev.plancast.internal.settings.SettingValues;

/**
 * With which other sessions a request shares plans, tables and learning.
 *
 * @param owner of what is remembered: the database, or the session while it has tables of its own
 *     in use
 * @param shared whether it is the database
 */
public record PlanScope(
    Owner owner,
    boolean shared,
    SettingValues settings,
    SettingValues.Keys keys,
    SettingNames names) {}
