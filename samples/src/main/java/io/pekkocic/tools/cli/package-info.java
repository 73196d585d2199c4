/** The {@code cic} command. Each subcommand reads its options, calls a library and prints. */
@NullMarked
package io.pekkocic.tools.cli;

import org.jspecify.annotations.NullMarked;
