/**
 * A session's settings as values. {@code SessionSettings} follows them through transactions and
 * savepoints as the server does, and {@code SettingValues} sums them up as keys. It never asks the
 * server.
 */
package dev.plancast.internal.settings;
