/** The traffic that {@code cic bench} measures, apart from what keeps the actors' state. */
@NullMarked
package io.pekkocic.tools.bench.workload;

import org.jspecify.annotations.NullMarked;
