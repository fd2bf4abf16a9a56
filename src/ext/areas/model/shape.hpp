// The rectangles that one department may take: all that engines and bounds read of its own rules.
#pragma once

#include "areas/model/model.hpp"

namespace dflpb::areas {

struct Shape {
  double area = 0;
  double narrowest = 0, widest = 0;  // a rigid one has only these two widths
  bool rigid = false, fixed = false;
  bool draws = false;                            // whether any of its regions does
  Point given{};                                 // a rigid one's size
  Rect bounds;                                   // of all its regions; its rectangle if it is fixed
  const std::vector<Region>* regions = nullptr;  // it stands in one of them

  Point size_at(double width) const {
    if (!rigid) return {width, area / width};
    return width == given[0] ? given : Point{given[1], given[0]};
  }

  // The allowed size whose width is nearest to this.
  Point size_near(double width) const {
    if (!rigid) return size_at(std::clamp(width, narrowest, widest));
    return size_at(width * width < narrowest * widest ? narrowest : widest);
  }

  // The allowed size that is most like this one in its proportions.
  Point size_like(Point size) const { return size_near(std::sqrt(area * size[0] / size[1])); }

  bool allows(const Rect& rect, double rounding) const {
    return difference(rect, {rect.corner, size_near(rect.size[0])}) <= rounding &&
           region_near(rect).miss(rect) <= rounding;
  }

  const Region& region_near(const Rect& rect) const { return nearest_region(*regions, rect); }

  // The rectangle of this size in the nearest region.
  Rect place(Point centre, Point size) const {
    const Rect rect = Rect::around(centre, size);
    return region_near(rect).slide_in(rect);
  }
};

// For `Model::regions`. Never empty: where the confinements contradict each other, one is left out.
std::vector<Region> common_regions(const Model& model, int i);

Shape shape_of(const Model& model, int t, int i);

}  // namespace dflpb::areas
