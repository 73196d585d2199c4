/** What an operator does to a store from outside the group: read it, copy a line, mend a member. */
@NullMarked
package io.pekkocic.internal.operations;

import org.jspecify.annotations.NullMarked;
