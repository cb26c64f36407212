import java.io.File;
import java.util.Arrays;
import uk.ac.bristol.star.cdf.CdfContent;
import uk.ac.bristol.star.cdf.CdfReader;
import uk.ac.bristol.star.cdf.Variable;

/**
 * Opens a file and reads its first variable, of floats, through one array of so many records, with NaN for the pad
 * value. Prints the median milliseconds.
 */
public class ReadCdf {
  static final float PAD = -1e30f;

  static void blank(float[] values) {
    for (int i = 0; i < values.length; i++) if (values[i] == PAD) values[i] = Float.NaN;
  }

  public static void main(String[] args) throws Exception {
    int records = Integer.parseInt(args[1]);
    double[] times = new double[Integer.parseInt(args[2])];
    for (int run = 0; run < times.length; run++) {
      long start = System.nanoTime();
      Variable variable = new CdfContent(new CdfReader(new File(args[0]))).getVariables()[0];
      float[] record = (float[]) variable.createRawValueArray();
      float[] piece = new float[record.length * records];
      for (int i = 0; i < variable.getRecordCount(); i++) {
        variable.readRawRecord(i, record);
        blank(record);
        System.arraycopy(record, 0, piece, (i % records) * record.length, record.length);
      }
      times[run] = (System.nanoTime() - start) / 1e6;
    }
    Arrays.sort(times);
    System.out.println(times[times.length / 2]);
  }
}
