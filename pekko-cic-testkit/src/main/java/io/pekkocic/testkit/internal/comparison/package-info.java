/** Runs protocols side by side on generated traffic, for {@code cic compare}. Not API. */
@NullMarked
package io.pekkocic.testkit.internal.comparison;

import org.jspecify.annotations.NullMarked;
