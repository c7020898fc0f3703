import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useEffect, useRef, useState } from 'react';
import type { Got } from '../api/client';
import * as ask from '../api/revision';
import { useView } from '../asset/view';
import { number, station as stationText } from '../format';
import { css, drawn } from '../scales';
import { Choice } from '../ui/Parts';
import { Failure, Loading } from '../ui/States';

/** Metres to each side. */
const reaches = { near: 1.6, middle: 8, wide: 30 };

export function CrossSection({ station }: { station: number }) {
  const { of, revision } = useView();
  const [zoom, setZoom] = useState<keyof typeof reaches>(revision.summary.rail ? 'near' : 'middle');
  const { data, error, isFetching, refetch } = useQuery({ ...ask.section(of, station), gcTime: 10_000, placeholderData: keepPreviousData });
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const sizes = new ResizeObserver(() => data && canvas.current && draw(canvas.current, data, reaches[zoom]));
    sizes.observe(canvas.current!);
    return () => sizes.disconnect();
  }, [data, zoom]);
  return (
    <section className="section" aria-label="Cross-section" aria-busy={isFetching}>
      <div className="spread">
        <span>
          Section at <strong>{stationText(station, 1)}</strong>
        </span>
        <Choice label="Reach" of={['near', 'middle', 'wide']} value={zoom} onChange={setZoom} />
      </div>
      <div className="plot">
        <canvas ref={canvas} role="img" aria-label={`${data?.points.length ?? 0} points in the cross-section`} />
        {error ? <Failure error={error} retry={refetch} /> : !data && <Loading />}
      </div>
      <small>
        Looking ahead, in metres. Points, and <span className="stroke" /> the model
      </small>
    </section>
  );
}

/** To one scale both ways, with the axis in the middle and a third of the way up. */
function draw(canvas: HTMLCanvasElement, { centre, points, lines }: Got<'SectionView'>, reach: number) {
  const [width, height, margin] = [canvas.clientWidth, canvas.clientHeight, 34];
  const pen = Object.assign(canvas, { width: width * devicePixelRatio, height: height * devicePixelRatio }).getContext('2d')!;
  const scale = (width - margin) / (2 * reach);
  const x = (offset: number) => (width + margin) / 2 - offset * scale;
  const y = (level: number) => 0.66 * height - (level - centre[2]!) * scale;
  const line = (strokeStyle: string, ...[x1, y1, x2, y2]: number[]) =>
    Object.assign(pen, { strokeStyle }).stroke(new Path2D(`M${x1} ${y1}L${x2} ${y2}`));
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, { font: '10px "Inter Variable"', fillStyle: '#5b6875', textBaseline: 'middle' });

  const step = [0.5, 2, 10].find(each => reach / each <= 4)!;
  for (let i = -8; i <= 8; i++) {
    const [offset, level, decimals] = [i * step, (Math.round(centre[2]! / step) + i) * step, step < 1 ? 1 : 0];
    if (Math.abs(offset) < reach) {
      line(i ? '#edf0f3' : '#c5ced6', x(offset), 0, x(offset), height - 14);
      Object.assign(pen, { textAlign: 'center' }).fillText(number(offset, decimals), x(offset), height - 6);
    }

    if (y(level) > 6 && y(level) < height - 18) {
      line('#edf0f3', margin, y(level), width, y(level));
      Object.assign(pen, { textAlign: 'right' }).fillText(number(level, decimals), margin - 3, y(level));
    }
  }

  pen.clip(new Path2D(`M${margin} 0H${width}V${height - 14}H${margin}Z`));
  lines.forEach(([from, low, to, high]) => line(css(drawn), x(from!), y(low!), x(to!), y(high!)));
  pen.fillStyle = '#16222ea0';
  points.forEach(([offset, level]) => pen.fillRect(x(offset!) - 0.7, y(level!) - 0.7, 1.4, 1.4));
}
