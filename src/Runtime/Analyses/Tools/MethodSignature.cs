using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;

namespace AlcLang.Runtime.Analyses.Tools;

/// <summary>How the inputs of an analysis go into a .NET method, and its outputs and partials come out.</summary>
internal sealed class MethodSignature(
    AnalysisDeclaration declaration, AnalysisErrors errors, Func<double[], IEnumerable<object?>> pack, int[] outputOfItem, bool hasPartials)
{
    // A tuple keeps the items from its eighth on in a tuple of their own.
    private const int RestOfTuple = 7;

    /// <summary>Null if the method has none of the accepted forms.</summary>
    public static MethodSignature? Match(MethodInfo method, AnalysisDeclaration declaration, AnalysisErrors errors)
    {
        var parameters = method.GetParameters();
        var pack = Packer(parameters, declaration);
        bool hasPartials = pack is null && parameters.Length > 0 && parameters[^1].ParameterType == typeof(double[,]);
        if (hasPartials)
            pack = Packer(parameters[..^1], declaration);
        var itemNames = method.ReturnParameter.GetCustomAttribute<TupleElementNamesAttribute>()?.TransformNames ?? [];
        int[] order = Order(itemNames.OfType<string>(), declaration.OutputPorts);
        return pack is not null && Returns(method.ReturnType, Array.ConvertAll(order, output => declaration.OutputPorts[output]))
            ? new MethodSignature(declaration, errors, pack, order, hasPartials)
            : null;
    }

    public AnalysisReply Call(Func<object?[], object?> invoke, double[] inputs)
    {
        int outputs = declaration.Outputs.Length;
        double[,]? partials = hasPartials ? new double[outputs, inputs.Length] : null;
        if (partials is not null)
            Buffer.BlockCopy(AnalysisReply.Unknown(partials.Length), 0, partials, 0, partials.Length * sizeof(double));

        object? result;
        try
        {
            result = invoke(partials is null ? [.. pack(inputs)] : [.. pack(inputs), partials]);
        }
        catch (TargetInvocationException thrown) when (thrown.InnerException is { } exception)
        {
            return AnalysisReply.Failed(outputs, $"{exception.GetType().Name}: {exception.Message}");
        }

        return result is null
            ? AnalysisReply.Failed(outputs, "it returned null")
            : new AnalysisReply([.. Unpack(result).Select(AnalysisReply.FiniteOrNaN)], partials?.Cast<double>().Select(AnalysisReply.FiniteOrNaN).ToArray());
    }

    private static Func<double[], IEnumerable<object?>>? Packer(ParameterInfo[] parameters, AnalysisDeclaration declaration)
    {
        int[] order = Order(parameters.Select(parameter => parameter.Name ?? ""), declaration.InputPorts);
        var ports = Array.ConvertAll(order, input => declaration.InputPorts[input]);
        Type[] types = Array.ConvertAll(parameters, parameter => parameter.ParameterType);
        if (Fit(types, ports))
            return inputs => ports.Zip(types, (port, type) => Argument(port, type, inputs));

        if (types is not [var only])
            return null;
        if (only.IsAssignableFrom(typeof(double[])))
            return inputs => [inputs.Clone()];
        return only.IsAssignableFrom(typeof(Dictionary<string, double>)) ? inputs => [declaration.Inputs.Zip(inputs).ToDictionary()] : null;
    }

    private static object Argument(ToolPort port, Type type, double[] inputs)
    {
        if (port.Rank == 0)
            return inputs[port.Offset];
        var array = Array.CreateInstance(typeof(double), IsShapedAs(type, port) ? port.Lengths : [port.Count]);
        Buffer.BlockCopy(inputs, port.Offset * sizeof(double), array, 0, port.Count * sizeof(double));
        return array;
    }

    private static bool IsShapedAs(Type type, ToolPort port) => type.GetElementType() == typeof(double) && type.IsArray && type.GetArrayRank() == port.Rank;

    private static bool Fit(Type[] types, ToolPort[] ports) => types.Length == ports.Length && types.Zip(ports).All(pair => pair.Second.Rank == 0
        ? pair.First == typeof(double)
        : IsShapedAs(pair.First, pair.Second) || pair.First.IsAssignableFrom(typeof(double[])));

    private static bool Returns(Type type, ToolPort[] outputs) => type.IsAssignableTo(typeof(ITuple))
        ? Fit([.. TupleItems(type)], outputs)
        : (type != typeof(object) && Fit([type], outputs))
            || type.IsAssignableTo(typeof(IEnumerable<double>))
            || type.IsAssignableTo(typeof(IEnumerable<KeyValuePair<string, double>>))
            || type.IsAssignableTo(typeof(IEnumerable<KeyValuePair<string, double[]>>));

    private static IEnumerable<Type> TupleItems(Type tuple) =>
        tuple.GenericTypeArguments.SelectMany((item, index) => index == RestOfTuple ? TupleItems(item) : [item]);

    /// <summary>For each of the method's names, the declared position: by name if they are the same names, else in turn.</summary>
    private static int[] Order(IEnumerable<string> names, ToolPort[] declared)
    {
        int[] byName = [.. names.Select(name => Array.FindIndex(declared, other => other.Name.Equals(name, StringComparison.OrdinalIgnoreCase)))];
        int[] inTurn = [.. Enumerable.Range(0, declared.Length)];
        return byName.Order().SequenceEqual(inTurn) ? byName : inTurn;
    }

    private IEnumerable<double> Unpack(object result)
    {
        var ports = declaration.OutputPorts;
        switch (result)
        {
            case ITuple tuple:
                var items = Enumerable.Range(0, tuple.Length).OrderBy(item => outputOfItem[item]);
                return items.SelectMany(item => Numbers(tuple[item], ports[outputOfItem[item]]));
            case IEnumerable<KeyValuePair<string, double>> numbers:
                return ByName(numbers, declaration.Outputs);
            case IEnumerable<KeyValuePair<string, double[]>> arrays:
                return ByName(arrays, ports.Select(port => port.Name)).Zip(ports, Numbers).SelectMany(values => values);
            case IEnumerable<double> all:
                double[] values = [.. all];
                int count = declaration.Outputs.Length;
                return values.Length == count ? values : throw errors.WrongSignature($"it returned {values.Length} values for {count} outputs");
            default:
                return Numbers(result, ports[0]);
        }
    }

    private IEnumerable<T> ByName<T>(IEnumerable<KeyValuePair<string, T>> pairs, IEnumerable<string> names)
    {
        var named = pairs.ToLookup(pair => pair.Key, pair => pair.Value);
        return names.Select(name => named.Contains(name) ? named[name].First() : throw errors.WrongSignature($"it returned no '{name}'"));
    }

    private double[] Numbers(object? value, ToolPort port)
    {
        double[] numbers = value switch
        {
            null => AnalysisReply.Unknown(port.Count),
            double number => [number],
            _ => [.. (value as IEnumerable)?.OfType<double>() ?? []],
        };
        int[] lengths = value is Array { Rank: > 1 } array ? [.. Enumerable.Range(0, array.Rank).Select(array.GetLength)] : [numbers.Length];
        return lengths.SequenceEqual(lengths.Length > 1 ? port.Lengths : [port.Count])
            ? numbers
            : throw errors.WrongSignature($"it returned {string.Join(" by ", lengths)} values for {port.Declared}");
    }
}
