namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>
/// Where a symmetric matrix has entries. An entry off the diagonal stands for its mirror image too, and entries at one
/// place add up. The first <c>Size</c> entries are the diagonal, in order.
/// </summary>
internal sealed record SymmetricPattern(int Size, int[] Rows, int[] Columns)
{
    /// <summary>Subtracts the matrix times <paramref name="vector"/> from <paramref name="result"/>.</summary>
    public void SubtractProduct(double[] values, double[] vector, double[] result)
    {
        int[] rows = Rows, columns = Columns;
        for (int entry = 0; entry < rows.Length; entry++)
        {
            int row = rows[entry], column = columns[entry];
            result[row] -= values[entry] * vector[column];
            if (row != column)
                result[column] -= values[entry] * vector[row];
        }
    }
}
