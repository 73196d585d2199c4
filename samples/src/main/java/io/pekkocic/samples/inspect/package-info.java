/** What {@code cic inspect} reads and shows. */
@NullMarked
package io.pekkocic.samples.inspect;

import org.jspecify.annotations.NullMarked;
