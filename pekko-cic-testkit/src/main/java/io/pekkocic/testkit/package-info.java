/** What users test their actors with. */
@NullMarked
package io.pekkocic.testkit;

import org.jspecify.annotations.NullMarked;
