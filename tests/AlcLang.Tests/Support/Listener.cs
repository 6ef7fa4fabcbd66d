namespace AlcLang.Tests.Support;

/// <summary>Unlike .NET's own <see cref="Progress{T}"/>, it hears each report on the thread that makes it.</summary>
internal sealed class Listener<T>(Action<T> hear) : IProgress<T>
{
    public void Report(T value) => hear(value);
}
