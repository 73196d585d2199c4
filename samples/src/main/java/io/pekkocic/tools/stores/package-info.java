/** The stores that the operator's commands reach with no actor system: a directory, or a table. */
@NullMarked
package io.pekkocic.tools.stores;

import org.jspecify.annotations.NullMarked;
