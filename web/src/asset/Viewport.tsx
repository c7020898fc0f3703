import { useQuery } from '@tanstack/react-query';
import { useEffect, useRef } from 'react';
import * as ask from '../api/revision';
import { count } from '../format';
import { adjust, choiceIn, useRoute } from '../route';
import { Choice, Legend, Options } from '../ui/Parts';
import { Failure, Loading } from '../ui/States';
import { geometries, looks } from '../viewer/ModelLayer';
import { Viewer } from '../viewer/Viewer';
import { Tools } from './Tools';
import { useCamera } from './useCamera';
import { useCloud, type Status } from './useLayers';
import { isDefect, useTool, useView } from './view';

export function Viewport({ onViewer, status }: { onViewer(viewer?: Viewer): void; status: Status }) {
  const { of, revision, viewer, model, axis } = useView();
  const { params } = useRoute();
  const frame = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const made = new Viewer(frame.current!);
    onViewer(made);
    return () => {
      made.dispose();
      onViewer();
    };
  }, [onViewer]);

  const index = useQuery(ask.cloud(of));
  const values = index.data?.tiles.length ? [...index.data.values, 'hidden'] : ['hidden'];
  const value = choiceIn(params.get('points'), values);
  const cloud = useCloud(of, viewer, revision.summary.kind, index.data, value === 'hidden' ? undefined : value);

  const [geometry, look, photos] = [
    choiceIn(params.get('geometry'), geometries),
    choiceIn(params.get('model'), looks),
    !params.has('bare'),
  ];
  const object = params.get('object') ?? undefined;
  useEffect(() => {
    model?.show({ geometry, look, photos });
    model?.select(object);
    viewer?.draw();
  }, [viewer, model, geometry, look, photos, object]);

  useCamera();
  useTool(
    ([hit]) =>
      adjust({
        object: hit?.id,
        ...(hit && { station: axis.stationAt(axis.locate(hit.at).distance).toFixed(1) }),
        ...(hit?.id && { tab: isDefect(hit.id) ? 'defects' : 'objects' }),
      }),
    true,
  );

  const isLoading = status.isLoading || index.isFetching || cloud.isLoading;
  return (
    <div className="viewport" aria-busy={isLoading}>
      <div ref={frame} className="canvas" />
      <div className="over">
        <div className="toolbar">
          <label>
            Model
            <select value={look} onChange={event => adjust({ model: event.target.value })}>
              <Options of={looks} />
            </select>
          </label>
          <label>
            Points
            <select value={value} disabled={values.length === 1} onChange={event => adjust({ points: event.target.value })}>
              <Options of={values} />
            </select>
          </label>
        </div>
        {revision.summary.damage && (
          <div className="toolbar">
            <Choice label="Geometry" of={['intact', 'defects', 'damaged']} value={geometry} onChange={each => adjust({ geometry: each })} />
            <label className="check">
              <input type="checkbox" checked={photos} onChange={() => adjust({ bare: photos })} />
              Photos
            </label>
          </div>
        )}
        <Tools />
        <Failure error={status.error ?? index.error ?? cloud.error} retry={() => location.reload()} />
      </div>
      <div className="corner bottom left">{value !== 'hidden' && cloud.scale && <Legend scale={cloud.scale} />}</div>
      <div className="corner bottom right">
        {isLoading ? (
          <Loading what={status.isLoading ? 'Loading the model' : 'Loading points'} />
        ) : (
          <p className="note">{values.length === 1 ? 'No points are stored' : count(cloud.points ?? 0, 'point')}</p>
        )}
      </div>
    </div>
  );
}
