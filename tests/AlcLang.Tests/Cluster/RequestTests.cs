using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using AlcLang.Cluster.Protocol;
using AlcLang.Runtime.Decomposition;
using AlcLang.Runtime.Files;
using AlcLang.Runtime.Subproblems.Hosting;
using AlcLang.Runtime.Subproblems.Layout;
using AlcLang.Runtime.Subproblems.Requests;
using AlcLang.Tests.Support;
using Request = AlcLang.Runtime.Subproblems.Requests.Request;

namespace AlcLang.Tests.Cluster;

/// <summary>Finds requests and their fields by reflection, so that a new one which does not travel fails here.</summary>
public sealed class RequestTests
{
    private const string Coupled = """
        model M;
        shared y;
        subsystem S[k in 1..2] { var x; let e = x * y; minimize e^2; }
        coupling { constraint S[1].e * S[2].e >= 1; }
        coordination distributed;
        """;

    public static TheoryData<string> Kinds => [.. RequestTypes.Select(type => type.Name)];

    private static IEnumerable<Type> RequestTypes =>
        typeof(Request).Assembly.GetTypes().Where(type => type.IsSubclassOf(typeof(Request)) && !type.IsAbstract);

    [Theory]
    [MemberData(nameof(Kinds))]
    public void Every_field_of_a_request_and_of_its_reply_travels(string name)
    {
        int kind = RequestKinds.KindOf(RequestTypes.Single(type => type.Name == name));
        foreach (var formulation in new[] { Formulate(FormulationKind.Targets), Formulate(FormulationKind.Sweeps) })
        {
            var sent = new RequestKinds(formulation)[kind];
            Mark(sent);
            Effort[] efforts = [new(1, 2, 3), new(4, 5, 6)], arrived = new Effort[2];
            var batch = new Batch(sent, efforts)
            {
                Blocks = formulation.HostedBlocks,
                Scales = new([7], 8),
                Regions = [null, [9]],
                CouplingStandIns = [10],
                Allowance = 11,
            };

            var received = Batch.ReadQuestion(batch.WriteQuestion(), new RequestKinds(formulation), arrived);
            Wire.Read(Wire.Write(batch.CarryAnswer), received.CarryAnswer);

            Assert.Equal(Describe(sent, withReply: true), Describe(received.Request, withReply: true));
            Assert.Equal(efforts, arrived);
            Assert.Equal<byte[]>([9, 10], [.. received.Regions[1], .. received.CouplingStandIns]);
            Assert.Equal(11, received.Allowance);
            Assert.Equal((7, 8), (received.Scales.Ports.Single(), received.Scales.Objective));
        }
    }

    private static Formulation Formulate(FormulationKind kind)
    {
        var model = Models.Bind(Coupled);
        return new Formulation(model, Partitioner.Partition(model), kind);
    }

    private static IEnumerable<PropertyInfo> FieldsOf(object message) => message.GetType().GetProperties()
        .Where(property => property.CanWrite || !property.PropertyType.IsValueType);

    /// <summary>Gives every field a value other than its default.</summary>
    private static void Mark(object message)
    {
        foreach (var property in FieldsOf(message))
        {
            if (property.CanWrite)
                property.SetValue(message, Marked(property.PropertyType));
            else if (property.GetValue(message) is Array array)
                Fill(array);
            else
                Mark(property.GetValue(message));
        }
    }

    private static Array Fill(Array array)
    {
        for (int index = 0; index < array.Length; index++)
            array.SetValue(Marked(array.GetType().GetElementType()), index);
        return array;
    }

    private static object Marked(Type type)
    {
        if (type.IsArray)
            return Fill(Array.CreateInstanceFromArrayType(type, 2));
        if (type.IsEnum)
            return Enum.ToObject(type, 1);
        if (type.IsPrimitive || type == typeof(string))
            return Convert.ChangeType(7, type, System.Globalization.CultureInfo.InvariantCulture);
        object value = RuntimeHelpers.GetUninitializedObject(type);
        foreach (var field in type.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic))
            field.SetValue(value, Marked(field.FieldType));
        return value;
    }

    // A request within another is only quoted, and not answered again.
    private static string Describe(object value, bool withReply = false) => value switch
    {
        null or string or ValueType => $"{value}",
        IEnumerable items => $"[{string.Join(", ", items.Cast<object>().Select(item => Describe(item)))}]",
        _ => string.Join("; ", FieldsOf(value)
            .Where(property => withReply || property.Name != "Reply")
            .Select(property => $"{property.Name} {Describe(property.GetValue(value))}")),
    };
}
