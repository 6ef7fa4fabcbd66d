using AlcLang.Runtime.Numerics.LinearAlgebra;

namespace AlcLang.Runtime.Analyses.StandIns;

/// <summary>One output as a cubic polynomial in intervening variables. It never changes, so threads may share it.</summary>
internal sealed class OutputModel
{
    // The ratios of third to second derivatives that are tried, from an exact parabola to a function that turns within its size.
    private static readonly double[] Roughnesses = [0, 0.03, 0.3, 3];

    // The plain coordinates win unless others are likelier by this much, in the logarithm.
    private const double PlainPreference = 0.5;

    private readonly Coordinates coordinates;
    private readonly double[] gradient;
    private readonly double[] hessian;
    private readonly CubicTerm[] cubicTerms;
    private readonly double shift;

    private OutputModel(Candidate candidate, Sample centre, int output)
    {
        int inputs = centre.Inputs.Length;
        coordinates = candidate.Coordinates;
        (hessian, cubicTerms) = candidate.Curvature?.Terms() ?? (new double[inputs * (inputs + 1) / 2], []);
        gradient = new double[inputs];
        for (int input = 0; input < inputs; input++)
            gradient[input] = candidate.Observations.AnchorSlope(input, hessian[Observations.EntryOf(input, input)]);

        // The fit allows for noise and remainders, but the centre's own value is known.
        shift = coordinates.OfOutput(centre.Outputs[output]).Value - Polynomial(centre.Inputs, new double[inputs]);
    }

    /// <summary>The likeliest model, made exact at the centre.</summary>
    public static OutputModel Fit(Evidence evidence, Sample centre)
    {
        var candidates = Coordinates.CandidatesFor(evidence).Select(coordinates => Candidate.Fit(evidence, coordinates)).ToList();
        var best = candidates[0];
        double bar = best.LogLikelihood + PlainPreference;
        foreach (var rival in candidates.Skip(1))
        {
            if (rival.LogLikelihood > bar)
                (best, bar) = (rival, rival.LogLikelihood);
        }

        return new OutputModel(best, centre, evidence.Output);
    }

    public double Value(ReadOnlySpan<double> inputs) =>
        coordinates.OutputAt(shift + Polynomial(inputs, stackalloc double[inputs.Length])).Value;

    /// <summary>Writes the gradient, and the Hessian's lower triangle row by row.</summary>
    public void Differentiate(ReadOnlySpan<double> inputs, Span<double> slopes, Span<double> seconds)
    {
        int count = inputs.Length;
        Span<double> place = stackalloc double[count], inner = stackalloc double[count], stretch = stackalloc double[count];
        var (_, outer, outerSecond) = coordinates.OutputAt(shift + Polynomial(inputs, place));
        DifferentiatePolynomial(place, inner, seconds);

        // The chain rule through the coordinates of the inputs, and then through that of the output.
        for (int row = 0, entry = 0; row < count; row++)
        {
            (_, stretch[row], double bend) = coordinates.OfInput(row, inputs[row]);
            slopes[row] = outer * inner[row] * stretch[row];
            for (int column = 0; column <= row; column++, entry++)
                seconds[entry] = (outer * seconds[entry] + outerSecond * inner[row] * inner[column]) * stretch[row] * stretch[column];
            seconds[entry - 1] += outer * inner[row] * bend;
        }
    }

    /// <summary>Also leaves the coordinates of the inputs in <paramref name="place"/>.</summary>
    private double Polynomial(ReadOnlySpan<double> inputs, Span<double> place)
    {
        double value = 0;
        for (int row = 0, first = 0; row < inputs.Length; first += ++row)
        {
            place[row] = coordinates.OfInput(row, inputs[row]).Value;
            double mixed = Vectors.Dot(hessian.AsSpan(first, row), place);
            value += place[row] * (gradient[row] + mixed + hessian[first + row] * place[row] / 2);
        }

        foreach (var term in cubicTerms)
            value += term.Value(place);
        return value;
    }

    private void DifferentiatePolynomial(ReadOnlySpan<double> place, Span<double> slopes, Span<double> seconds)
    {
        gradient.CopyTo(slopes);
        hessian.CopyTo(seconds);
        for (int row = 0, first = 0; row < place.Length; first += ++row)
        {
            slopes[row] += Vectors.Dot(hessian.AsSpan(first, row + 1), place);
            Vectors.AddScaled(slopes, place[row], hessian.AsSpan(first, row));
        }

        foreach (var term in cubicTerms)
            term.AddDerivatives(place, slopes, seconds);
    }

    private sealed record Candidate(Coordinates Coordinates, Observations Observations, Curvature? Curvature)
    {
        public double LogLikelihood => Curvature?.LogLikelihood ?? double.NegativeInfinity;

        /// <summary>Without a curvature if there is nothing to fit, or if the observations overflow.</summary>
        public static Candidate Fit(Evidence evidence, Coordinates coordinates)
        {
            var observations = new Observations(evidence, coordinates);
            if (observations.Items.Count == 0)
                return new Candidate(coordinates, observations, null);
            var fit = new CurvatureFit(observations);
            var fits = Roughnesses.Select(fit.Solve).OfType<Curvature>().Where(curvature => double.IsFinite(curvature.LogLikelihood));
            return new Candidate(coordinates, observations, fits.MaxBy(curvature => curvature.LogLikelihood));
        }
    }
}
