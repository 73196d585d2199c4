/**
 * What {@code cic bench} measures: the same actor workloads on plain Pekko, under each protocol, on
 * Pekko's own persistence and on Flink, each run in a JVM of its own.
 */
@NullMarked
package io.pekkocic.tools.bench;

import org.jspecify.annotations.NullMarked;
