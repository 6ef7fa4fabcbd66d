using System.Diagnostics;
using System.Globalization;

namespace AlcLang.Tests.Support;

/// <summary>Feeds a reader seeded damage to good files. <c>ALC_FUZZ_SECONDS</c> keeps it going for that long.</summary>
internal static class Mutations
{
    private static readonly byte[][] Fragments =
    [
        .. new[] { "\"", ",", ";", "\t", "\n", "\r", " ", ".", "-", "e999", "null", "{", "}", "[", "]", "\\ud800", "\u00A0", "\uFEFF", "99999999999999999999" }
            .Select(System.Text.Encoding.UTF8.GetBytes),
    ];

    /// <summary>Fails on any exception but a refusal, and unless some files were read and some refused.</summary>
    public static void Run(byte[][] seeds, int count, Action<byte[]> read)
    {
        double seconds = double.Parse(Environment.GetEnvironmentVariable("ALC_FUZZ_SECONDS") ?? "0", CultureInfo.InvariantCulture);
        var clock = Stopwatch.StartNew();
        int runs = 0, refusals = 0;
        for (; runs < count || clock.Elapsed.TotalSeconds < seconds; runs++)
        {
            byte[] bytes = Mutate(seeds[runs % seeds.Length], new Random(runs));
            try
            {
                read(bytes);
            }
            catch (ModelException)
            {
                refusals++;
            }
            catch (Exception error)
            {
                Assert.Fail($"Mutation {runs}, {Convert.ToBase64String(bytes)}: {error}");
            }
        }

        Assert.InRange(refusals, 1, runs - 1);
    }

    private static byte[] Mutate(byte[] seed, Random random)
    {
        List<byte> bytes = [.. seed];
        for (int edits = random.Next(1, 6); edits > 0 && bytes.Count > 0; edits--)
        {
            int at = random.Next(bytes.Count), length = Math.Min(random.Next(1, 12), bytes.Count - at);
            switch (random.Next(10))
            {
                case 0:
                    bytes.RemoveRange(at, bytes.Count - at);
                    break;
                case 1 or 2:
                    bytes[at] = (byte)random.Next(256);
                    break;
                case 3 or 4:
                    bytes.RemoveRange(at, length);
                    break;
                case 5:
                    bytes.InsertRange(random.Next(bytes.Count), bytes.GetRange(at, length));
                    break;
                default:
                    bytes.InsertRange(at, Fragments[random.Next(Fragments.Length)]);
                    break;
            }
        }

        return [.. bytes];
    }
}
