/**
 * What {@code cic bench --nodes} measures: sharded entities in a JVM for each node, on loopback and
 * over PostgreSQL. It uses only the library's public API.
 */
@NullMarked
package io.pekkocic.tools.bench.cluster;

import org.jspecify.annotations.NullMarked;
