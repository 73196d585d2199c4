/** What {@code cic inspect} reads and shows. */
@NullMarked
package io.pekkocic.tools.inspect;

import org.jspecify.annotations.NullMarked;
