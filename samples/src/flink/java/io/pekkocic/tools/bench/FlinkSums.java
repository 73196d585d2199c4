package io.pekkocic.tools.bench;

import io.pekkocic.tools.bench.workload.Load;
import io.pekkocic.tools.bench.workload.Records;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.functions.RichMapFunction;
import org.apache.flink.api.common.state.CheckpointListener;
import org.apache.flink.api.common.state.ValueState;
import org.apache.flink.api.common.state.ValueStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.KeyedProcessFunction;
import org.apache.flink.streaming.api.functions.sink.v2.DiscardingSink;
import org.apache.flink.util.Collector;

/** The dataflow of {@code keyed}: a sequence, whose state is its offset, and a sum for each key. */
final class FlinkSums {
  private FlinkSums() {}

  static void define(StreamExecutionEnvironment environment, int keys, long workMicros) {
    environment
        .fromSequence(1, Long.MAX_VALUE - 1)
        .setParallelism(1)
        .uid("source")
        .map(new Departure(), Types.LONG)
        .setParallelism(1)
        .uid("departure")
        .keyBy(number -> Records.key(number, keys), Types.INT)
        .process(new Sum(TimeUnit.MICROSECONDS.toNanos(workMicros)), Types.LONG)
        .uid("sums")
        .sinkTo(new DiscardingSink<>());
  }

  /** Chained to the source, it tells the meter of records and checkpoints as they set out. */
  private static final class Departure extends RichMapFunction<Long, Long>
      implements CheckpointedFunction, CheckpointListener {
    private final Map<Long, Long> cutAt = new HashMap<>();
    private boolean begun;

    @Override
    public Long map(Long number) {
      if (!begun) {
        begun = true;
        FlinkMeter.get().beginsAfter(number - 1);
      }
      if (FlinkMeter.isTimed(number)) {
        FlinkMeter.get().sent(number);
      }
      return number;
    }

    @Override
    public void initializeState(FunctionInitializationContext context) {}

    @Override
    public void snapshotState(FunctionSnapshotContext context) {
      cutAt.put(context.getCheckpointId(), System.nanoTime());
    }

    @Override
    public void notifyCheckpointComplete(long checkpoint) {
      Long time = cutAt.remove(checkpoint);
      if (time != null) {
        FlinkMeter.get().completedCheckpointOf(time);
      }
    }
  }

  @SuppressWarnings("NullAway.Init") // Flink calls open.
  private static final class Sum extends KeyedProcessFunction<Integer, Long, Long> {
    private final long workNanos;
    private transient ValueState<Long> sum;
    private transient FlinkMeter meter;
    private transient AtomicLong handled;

    Sum(long workNanos) {
      this.workNanos = workNanos;
    }

    @Override
    public void open(OpenContext context) {
      sum = getRuntimeContext().getState(new ValueStateDescriptor<>("sum", Types.LONG));
      meter = FlinkMeter.get();
      handled = meter.newCounter();
    }

    @Override
    public void processElement(Long number, Context context, Collector<Long> nothing)
        throws IOException {
      Load.spin(workNanos);
      Long stored = sum.value();
      long before = stored == null ? 0 : stored;
      sum.update(before + number);

      handled.setPlain(handled.getPlain() + 1);
      if (!meter.hasSeenAllKeys()) {
        meter.saw(context.getCurrentKey(), before);
      }
      if (FlinkMeter.isTimed(number)) {
        meter.arrived(number);
      }
    }
  }
}
