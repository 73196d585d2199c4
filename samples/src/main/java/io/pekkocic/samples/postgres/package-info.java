/** A real PostgreSQL for demos, benchmarks and tests. */
@NullMarked
package io.pekkocic.samples.postgres;

import org.jspecify.annotations.NullMarked;
