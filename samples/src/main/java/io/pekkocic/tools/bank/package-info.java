/** A bank whose final balances are right only if every transfer takes effect exactly once. */
@NullMarked
package io.pekkocic.tools.bank;

import org.jspecify.annotations.NullMarked;
