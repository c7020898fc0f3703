using InfraTwin.Exchange.Products;
using InfraTwin.Exchange.Step;
using InfraTwin.Geometry;

namespace InfraTwin.Exchange.Ifc;

/// <summary>What it takes of a file to write an alignment into it: a file of ours, or an author's.</summary>
internal interface IAlignmentFile
{
    StepWriter Step { get; }

    /// <summary>Is taken off the alignment's positions.</summary>
    Vec3 Origin { get; }

    /// <summary>Radians in its unit of angle.</summary>
    double Angle => 1;

    /// <summary>The identity.</summary>
    StepRef Placement { get; }

    /// <summary>The placement of parent curves.</summary>
    StepRef PlanOrigin { get; }

    IfcObject Add(string type, string key, string? name, Values values);

    void Relate(string type, IfcObject relating, IEnumerable<IfcObject> related, string role = "");

    /// <summary>Its values are in SI units.</summary>
    void Describe(IfcObject owner, PropertySet set);

    StepRef Representation(string identifier, string type, params StepRef[] items);

    StepRef Point(Vec2 local) => Step.Add("IfcCartesianPoint", local);

    StepRef Point(Vec3 local) => Step.Add("IfcCartesianPoint", local);

    StepRef Shape(params StepRef[] representations) => Step.Add("IfcProductDefinitionShape", null, null, representations);
}
