/** Pictures of a history: space-time diagrams as SVG and HTML, and logs for ShiViz. */
@NullMarked
package io.pekkocic.testkit.diagram;

import org.jspecify.annotations.NullMarked;
