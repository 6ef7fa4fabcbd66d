namespace AlcLang.Runtime.Numerics.LinearAlgebra;

/// <summary>A sum of implicit matrices, each over some of the indices of a larger one.</summary>
/// <param name="terms">The shape of each, and the index that each of its ports stands for.</param>
internal sealed class ImplicitSum((ImplicitShape Shape, int[] Indices)[] terms)
{
    public (ImplicitShape Shape, int[] Indices)[] Terms => terms;

    /// <summary>One for each term, or none while the sum is zero.</summary>
    public ImplicitMatrix[] Matrices { get; set; } = [];

    /// <summary>Whether a factorization is to leave the sum out.</summary>
    public bool IsLeftOut { get; set; }

    /// <summary>Returns d'Sd for the step d from one point to another, and adds Sd to a gradient if one is given.</summary>
    public double Apply(double[] from, double[] to, double[]? gradient)
    {
        double square = 0;
        for (int term = 0; term < Matrices.Length; term++)
        {
            var (indices, vector) = (terms[term].Indices, Matrices[term].Vector);
            for (int port = 0; port < indices.Length; port++)
                vector[port] = to[indices[port]] - from[indices[port]];
            if (vector.AsSpan().ContainsAnyExcept(0))
                Matrices[term].Multiply();
            for (int port = 0; port < indices.Length; port++)
            {
                square += vector[port] * (to[indices[port]] - from[indices[port]]);
                gradient?[indices[port]] += vector[port];
            }
        }

        return square;
    }
}
