/** What the simulation and the comparison share. Not API. */
@NullMarked
package io.pekkocic.testkit.internal;

import org.jspecify.annotations.NullMarked;
