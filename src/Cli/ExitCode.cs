namespace AlcLang.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int WrongModel = 1;
    public const int WrongUsage = 2;
    public const int NoOptimum = 3;
}
