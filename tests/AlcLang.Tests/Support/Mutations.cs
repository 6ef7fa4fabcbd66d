using System.Diagnostics;
using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using System.Text.RegularExpressions;

namespace AlcLang.Tests.Support;

/// <summary>Feeds a reader seeded damage to good files. <c>ALC_FUZZ_SECONDS</c> keeps it going for that long.</summary>
internal static class Mutations
{
    private static readonly byte[][] Fragments =
        Bytes(["\"", ",", ";", "\t", "\n", "\r", " ", ".", "-", "e999", "null", "{", "}", "[", "]", "\\ud800", "\u00A0", "\uFEFF", "99999999999999999999"]);

    /// <summary>Fails on any exception but a refusal, and unless some files were read and some refused.</summary>
    public static void Run(byte[][] seeds, int count, Action<byte[]> read, [CallerMemberName] string name = "") =>
        Run(name, count, run => Mutate(seeds[run % seeds.Length], Fragments, new Random(run)), read);

    /// <summary>The same for texts, into which it also puts the words of their format. Every other one keeps its shape, and only changes words.</summary>
    public static void OfText(string[] seeds, string[] words, int count, Action<string> read, [CallerMemberName] string name = "")
    {
        byte[][] files = Bytes(seeds), fragments = [.. Fragments, .. Bytes(words)];
        string[] vocabulary = [.. seeds.Concat(words).SelectMany(Tokens).Distinct()];
        Run(name, count, Damaged, bytes => read(Encoding.UTF8.GetString(bytes)));

        byte[] Damaged(int run) => run / seeds.Length % 2 == 0
            ? Mutate(files[run % seeds.Length], fragments, new Random(run))
            : Encoding.UTF8.GetBytes(Reword(seeds[run % seeds.Length], vocabulary, words, new Random(run)));
    }

    /// <summary>The same for binary files, whose bytes it only overwrites, so that their counts and offsets are reached.</summary>
    public static void InPlace(byte[][] seeds, int count, Action<byte[]> read, [CallerMemberName] string name = "") =>
        Run(name, count, run => Overwrite(seeds[run % seeds.Length], new Random(run)), read);

    private static byte[][] Bytes(string[] texts) => Array.ConvertAll(texts, Encoding.UTF8.GetBytes);

    private static void Run(string name, int count, Func<int, byte[]> damaged, Action<byte[]> read)
    {
        double seconds = double.Parse(Environment.GetEnvironmentVariable("ALC_FUZZ_SECONDS") ?? "0", CultureInfo.InvariantCulture);
        var clock = Stopwatch.StartNew();
        int runs = 0, refusals = 0;
        (double Seconds, int Run) slowest = default;
        for (; runs < count || clock.Elapsed.TotalSeconds < seconds; runs++)
        {
            double began = clock.Elapsed.TotalSeconds;
            refusals += IsRefused(runs, damaged(runs), read) ? 1 : 0;
            if (clock.Elapsed.TotalSeconds - began is var taken && taken > slowest.Seconds)
                slowest = (taken, runs);
        }

        if (seconds > 0)
        {
            Console.WriteLine($"{name}: {runs} cases in {clock.Elapsed.TotalSeconds:F0} s, {refusals} refused");
            Console.WriteLine($"The slowest took {slowest.Seconds:F1} s: {Convert.ToBase64String(damaged(slowest.Run))}");
        }

        Assert.InRange(refusals, 1, runs - 1);
    }

    private static bool IsRefused(int run, byte[] bytes, Action<byte[]> read)
    {
        try
        {
            read(bytes);
        }
        catch (ModelException)
        {
            return true;
        }
        catch (Exception error)
        {
            Assert.Fail($"Mutation {run}, {Convert.ToBase64String(bytes)}: {error}");
        }

        return false;
    }

    private static string[] Tokens(string text) => [.. Regex.Matches(text, @"\w+|\W").Select(token => token.Value)];

    private static string Reword(string seed, string[] vocabulary, string[] words, Random random)
    {
        string[] tokens = Tokens(seed);
        for (int edits = random.Next(1, 4); edits > 0; edits--)
        {
            int at = random.Next(tokens.Length);
            string[] alike = Array.FindAll(vocabulary, other => char.GetUnicodeCategory(other[0]) == char.GetUnicodeCategory(tokens[at][0]));
            tokens[at] = random.Next(2) == 0 ? alike[random.Next(alike.Length)] : tokens[at] + words[random.Next(words.Length)];
        }

        return string.Concat(tokens);
    }

    private static byte[] Overwrite(byte[] seed, Random random)
    {
        int[] edges = [0, 1, -1, -2, short.MaxValue, ushort.MaxValue, int.MaxValue, int.MinValue];
        byte[] bytes = [.. seed];
        for (int edits = random.Next(1, 6); edits > 0; edits--)
        {
            int at = random.Next(bytes.Length - sizeof(int) + 1);
            if (random.Next(2) == 0)
                bytes[at] = (byte)random.Next(256);
            else
                BitConverter.GetBytes(edges[random.Next(edges.Length)]).CopyTo(bytes, at);
        }

        return bytes;
    }

    private static byte[] Mutate(byte[] seed, byte[][] fragments, Random random)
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
                    bytes.InsertRange(at, fragments[random.Next(fragments.Length)]);
                    break;
            }
        }

        return [.. bytes];
    }
}
