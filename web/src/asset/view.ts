// What the parts of an asset's page share, and how they reach into its 3D view.
import { createContext, use, useEffect, useEffectEvent } from 'react';
import type { Got } from '../api/client';
import type { Position, Result } from '../api/result';
import type { Of } from '../api/revision';
import type { Axis } from '../corridor/Axis';
import { adjust, numbersIn, useRoute } from '../route';
import type { ModelLayer } from '../viewer/ModelLayer';
import { Sketch, type Drawing } from '../viewer/Sketch';
import { vector, type Tool, type Viewer } from '../viewer/Viewer';

export interface View {
  of: Of;
  revision: Got<'AssetRevision'>;
  isCorridor: boolean;
  /** Whether the caller may make changes, and sees the state that they would be made to. */
  mayChange: boolean;
  result: Result;
  axis: Axis;
  /** Absent until they are loaded, and in a browser without WebGL. */
  viewer?: Viewer;
  model?: ModelLayer;
}

export const ViewContext = createContext<View | null>(null);

export const useView = () => use(ViewContext)!;

export const isDefect = (id: string | null | undefined): id is `defect-${string}` => !!id?.startsWith('defect-');

/** Shows a drawing for as long as the component stands. Memoise it. */
export function useDrawing(drawing: Drawing | undefined) {
  const { viewer } = useView();
  useEffect(() => drawing && viewer?.add(new Sketch(drawing)), [viewer, drawing]);
}

/** Colours objects by their ids for as long as the component stands. Memoise them. */
export function useTint(colours: ReadonlyMap<string, number> | undefined) {
  const { viewer, model } = useView();
  useEffect(() => {
    const tint = (by?: typeof colours) => {
      model?.tint(by);
      viewer?.draw();
    };
    tint(colours);
    return () => tint();
  }, [viewer, model, colours]);
}

/** Takes the clicks in the 3D view for as long as the component stands; as a fallback, only while no other does. */
export function useTool(onPick: Tool, isFallback = false) {
  const { viewer } = useView();
  const pick = useEffectEvent(onPick);
  useEffect(() => {
    const tool: Tool = hits => pick(hits);
    viewer?.tools[isFallback ? 'unshift' : 'push'](tool);
    return () => void viewer?.tools.splice(viewer.tools.indexOf(tool), 1);
  }, [viewer, isFallback]);
}

/** The distance along the axis that the charts, the cross-section and the 3D view share. */
export function useDistance() {
  const { axis } = useView();
  const { params } = useRoute();
  const [[station] = [], [, , , x, y] = []] = [numbersIn(params.get('station'), 1), numbersIn(params.get('camera'), 6)];
  if (station === undefined) {
    return Math.min(50, axis.length / 2);
  }

  // Another revision may count its stations otherwise, and then the camera tells the place.
  const distance = axis.distanceAt(station);
  return Math.abs(axis.stationAt(distance) - station) > 1 && x !== undefined ? axis.locate([x, y!, 0]).distance : distance;
}

/** Ways to take the view somewhere. */
export function useGoTo() {
  const { viewer, model, axis, result, isCorridor } = useView();
  const mark = (distance: number) => adjust({ station: axis.stationAt(distance).toFixed(1) });
  function place(at: Position) {
    viewer?.look(vector(at), isCorridor ? 25 : 10);
    mark(axis.locate(at).distance);
  }

  return {
    mark,
    place,
    distance(distance: number) {
      viewer?.look(vector(axis.pointAt(distance)), Math.min(120, viewer.controls.getDistance()));
      mark(distance);
    },

    /** A defect is looked at from before its face. */
    object(id: string) {
      const [bounds, defect] = [model?.file.items.get(id)?.bounds, result.defects?.find(each => each.id === id)];
      if (bounds && !bounds.isEmpty()) {
        const from = defect?.normal ? vector(defect.normal).add(vector([0.12, 0.1, 0.1])) : undefined;
        viewer?.fit(bounds.clone().expandByScalar(defect ? 0.5 : isCorridor ? 3 : 1), from);
        if (isCorridor) {
          mark(axis.locate(bounds.getCenter(vector([0, 0, 0])).toArray()).distance);
        }
      }
    },
  };
}
