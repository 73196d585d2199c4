package io.pekkocic.tools.bench;

import com.typesafe.config.Config;
import io.pekkocic.tools.bench.workload.Load;
import java.nio.file.Path;

/** Finds the variant {@code flink}, which is compiled only under the Maven profile of that name. */
final class Flink {
  private Flink() {}

  /** Refuses a build without Flink. */
  static void checkPresent() {
    var unused = jobClass();
  }

  static Job job(Load load, Config config, Path checkpoints) {
    try {
      return jobClass()
          .getDeclaredConstructor(Load.class, Config.class, Path.class)
          .newInstance(load, config, checkpoints);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("Cannot set up Flink: " + e.getCause(), e);
    }
  }

  private static Class<? extends Job> jobClass() {
    try {
      return Class.forName(Flink.class.getName() + "Job").asSubclass(Job.class);
    } catch (ClassNotFoundException e) {
      throw new IllegalArgumentException(
          "This build has no Flink: in the project's root, run 'mvn -Pflink -Dquick -DskipTests -pl samples -am package', and then 'java -jar samples/target/flink/cic.jar' in place of samples/cic.",
          e);
    }
  }
}
