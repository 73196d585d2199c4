/** Ways to show results: tables, CSV, JSON, charts and a progress bar. */
@NullMarked
package io.pekkocic.tools.report;

import org.jspecify.annotations.NullMarked;
