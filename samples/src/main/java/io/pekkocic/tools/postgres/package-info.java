/** A real PostgreSQL for demos, benchmarks and tests. */
@NullMarked
package io.pekkocic.tools.postgres;

import org.jspecify.annotations.NullMarked;
