/** Meters for Micrometer. Add {@code io.micrometer:micrometer-core} to use this package. */
@NullMarked
package io.pekkocic.micrometer;

import org.jspecify.annotations.NullMarked;
