package io.pekkocic.testkit.internal.sweep;

import java.util.List;

/**
 * What a crash after one message leaves, and how far the run had come by then.
 *
 * @param message its number, from 1
 */
record CrashPoint(int message, Disk disk, Cast cast, int moves, int outputs, List<Alarm> alarms) {}
