import java.io.File;
import java.util.Arrays;
import uk.ac.bristol.star.cdf.CdfContent;
import uk.ac.bristol.star.cdf.CdfReader;
import uk.ac.bristol.star.cdf.Variable;

/** Prints the median milliseconds that JCDF takes to read a file's first variable, of floats, into one array. */
public class ReadCdf {
  public static void main(String[] args) throws Exception {
    double[] times = new double[7];
    for (int run = 0; run < times.length; run++) {
      long start = System.nanoTime();
      Variable variable = new CdfContent(new CdfReader(new File(args[0]))).getVariables()[0];
      float[] record = (float[]) variable.createRawValueArray();
      float[] all = new float[record.length * variable.getRecordCount()];
      for (int i = 0; i < variable.getRecordCount(); i++) {
        variable.readRawRecord(i, record);
        System.arraycopy(record, 0, all, i * record.length, record.length);
      }
      times[run] = (System.nanoTime() - start) / 1e6;
    }
    Arrays.sort(times);
    System.out.println(times[times.length / 2]);
  }
}
