using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Tests.Numerics;

public sealed class CompensatedSumTests
{
    [Fact]
    public void A_million_like_terms_add_up_to_their_product() => Assert.Equal(1e6 * 0.1, Sum(Enumerable.Repeat(0.1, 1_000_000)));

    [Fact]
    public void Small_terms_outlast_a_large_one_that_cancels() => Assert.Equal(2, Sum([1, 1e100, 1, -1e100]));

    [Fact]
    public void An_infinite_term_gives_an_infinite_sum() => Assert.Equal(double.PositiveInfinity, Sum([1, double.PositiveInfinity, 1]));

    private static double Sum(IEnumerable<double> terms)
    {
        var sum = default(CompensatedSum);
        foreach (double term in terms)
            sum.Add(term);
        return sum.Value;
    }
}
