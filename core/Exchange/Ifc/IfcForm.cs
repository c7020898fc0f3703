namespace InfraTwin.Exchange.Ifc;

internal enum IfcForm
{
    /// <summary>IFC 4.3 with local placements, extrusions and face sets, which every viewer shows correctly.</summary>
    Default,

    /// <summary>IFC 4.3 with linear placements and sectioned solids.</summary>
    Alignment,

    /// <summary>The default form in the nearest entities of IFC4.</summary>
    Ifc4,

    /// <summary>The default form with intact, defect and damaged geometry in separate contexts, for each inspection.</summary>
    Contexts,
}
