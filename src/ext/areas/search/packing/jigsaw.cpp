// A beam search that puts departments into the corners of the empty floor. An edge that ends in
// line with an earlier one is seldom chance, so the partial layouts with the fewest lines go on. A
// department that bends can always meet one line, so only layouts with as many rigid and as many
// bending departments compete.
//
// Each box here has the gap added on its high sides, so that boxes may touch.
#include "areas/search/packing/jigsaw.hpp"

#include <unordered_set>

#include "areas/search/packing/holes.hpp"

namespace dflpb::areas {

using namespace settings;

namespace {

using Set = uint64_t;  // of departments

Set only(int i) { return Set(1) << i; }
int first_of(Set set) { return __builtin_ctzll(set); }
int count_of(Set set) { return __builtin_popcountll(set); }

Box with_gap(const Rect& rect, double gap) {
  return Box({rect.corner, {rect.size[0] + gap, rect.size[1] + gap}}, 0);
}

double least_room(const Shape& shape, double gap) {
  if (shape.area == 0) return 0;
  const Point size = shape.size_like({1, 1});
  return (size[0] + gap) * (size[1] + gap);
}

// What the departments leave of the floor at the most.
double spare_room(const Context& context, const std::vector<Shape>& shapes) {
  const Model& model = context.model;
  double room = with_gap(model.floor, context.gap).area();
  room -= model.floor.area() - context.free_area;
  for (const Rect& obstacle : context.obstacles)
    room += context.gap * (obstacle.size[0] + obstacle.size[1]);
  for (const Shape& shape : shapes) room -= least_room(shape, context.gap);
  return room;
}

std::vector<Shape> shapes_in(const Context& context, int t) {
  std::vector<Shape> shapes;
  for (int i = 0; i < context.departments; ++i)
    shapes.push_back(context.shape(i, context.life(t, i)));
  return shapes;
}

int fullest_period(const Context& context) {
  int fullest = 0;
  double least = kInfinity;
  for (int t = 0; t < context.periods; ++t) {
    const double spare = spare_room(context, shapes_in(context, t));
    if (spare < least - kTolerance * context.free_area) least = spare, fullest = t;
  }
  return fullest;
}

class Jigsaw {
 public:
  Jigsaw(const Context& context, std::vector<Shape> shapes, Random& random, Effort& effort)
      : context_(context),
        gap_(context.gap),
        rounding_(context.rounding),
        floor_(with_gap(context.model.floor, gap_)),
        shapes_(std::move(shapes)),
        spare_(std::max(spare_room(context, shapes_), 0.0) + kTolerance * floor_.area()),
        random_(random),
        effort_(effort),
        holes_(rounding_),
        layout_(shapes_.size()) {
    for (const Rect& obstacle : context.obstacles) {
      Box& box = fixed_.emplace_back(obstacle, 0);
      for (int axis = 0; axis < 2; ++axis)
        box.low[axis] = std::min(box.low[axis] + gap_, box.high[axis]);
    }
    for (int i = 0; i < context.departments; ++i) {
      const Shape& shape = shapes_[i];
      bounds_.push_back(with_gap(shape.bounds, gap_));
      least_room_.push_back(least_room(shape, gap_));
      if (shape.fixed) {
        fixed_.push_back(bounds_[i]), layout_[i] = shape.bounds;
      } else if (shape.area > 0) {
        (shape.rigid ? rigid_ : bending_) |= only(i);
      }
    }
    classes_.resize((count_of(rigid_) + 1) * (count_of(bending_) + 1));
  }

  // The layout that places most.
  std::vector<Rect> run(double work) {
    const double end = effort_.done() + work;
    width_ = size_t(1 + work / kPieceWork / double(classes_.size()));
    class_of(rigid_ | bending_).steps.push_back({-1, rigid_ | bending_});
    std::unordered_set<uint64_t> seen;
    for (size_t k = classes_.size(); k-- > 0;) {
      std::vector<Step> steps = std::move(classes_[k].steps);
      std::sort(steps.begin(), steps.end());
      const Schedule share(effort_, (end - effort_.done()) / double(k + 1));
      bool has_gone_on = false;
      seen.clear();
      for (const Step& step : steps) {
        if (effort_.stopped() || (has_gone_on && share.over())) break;
        if (!seen.insert(lay_out(step)).second) continue;
        taken_.push_back(step);
        has_gone_on |= go_on();
      }
    }
    const auto is_fuller = [](const Step& a, const Step& b) {
      return count_of(a.left) < count_of(b.left);
    };
    if (!taken_.empty()) {
      each_placed(*std::min_element(taken_.begin(), taken_.end(), is_fuller),
                  [&](int i, const Box& box) {
                    layout_[i] = {box.low, shapes_[i].size_near(box.size(0) - gap_)};
                  });
    }
    return layout_;
  }

 private:
  // One department, or a row of bending ones, added to an earlier step's layout.
  struct Step {
    int parent;
    Set left, row = 0;
    Box box{};
    int axis = 0;  // along the row
    double lines = 0, rank = 0;

    bool operator<(const Step& other) const { return rank < other.rank; }
  };

  struct Class {
    std::vector<Step> steps;
    double worst = kInfinity;  // the rank from which no more are let in
  };

  // A corner of the empty floor, with one of the holes that have it.
  struct Corner {
    Point at, room;
    std::array<int, 2> direction;  // 1 or -1, into the hole
  };

  // How far from a corner a box must reach to meet a line, and what that counts for.
  struct Reach {
    double length, lines;
  };

  Class& class_of(Set left) {
    return classes_[count_of(left & rigid_) * (count_of(bending_) + 1) + count_of(left & bending_)];
  }

  double other_side(int i, double side) const { return shapes_[i].area / (side - gap_) + gap_; }

  bool may_have(int i, int axis, double side) const {
    const Shape& shape = shapes_[i];
    const double own = side - gap_;
    if (axis == 0) return shape.narrowest - rounding_ <= own && own <= shape.widest + rounding_;
    return (own - rounding_) * shape.narrowest <= shape.area &&
           shape.area <= (own + rounding_) * shape.widest;
  }

  template <class F>
  void each_in_row(const Step& step, F&& hear) const {
    Box box = step.box;
    for (Set row = step.row; row; row &= row - 1) {
      const int i = first_of(row), axis = step.axis;
      box.high[axis] =
          row == only(i) ? step.box.high[axis] : box.low[axis] + other_side(i, box.size(1 - axis));
      hear(i, box);
      box.low[axis] = box.high[axis];
    }
  }

  template <class F>
  void each_placed(const Step& last, F&& hear) const {
    for (const Step* step = &last; step->parent >= 0; step = &taken_[step->parent])
      each_in_row(*step, hear);
  }

  // Returns a key of the layout, which the order of its steps does not change.
  uint64_t lay_out(const Step& step) {
    uint64_t key = 0;
    boxes_ = fixed_, waste_ = 0;
    const double scale = 1 / context_.model.slack();
    each_placed(step, [&](int i, const Box& box) {
      boxes_.push_back(box);
      waste_ += box.area() - least_room_[i];
      uint64_t own = i;
      for (const double edge : {box.low[0], box.low[1], box.high[0]})
        own = Random::mix(own + 1) + uint64_t(int64_t(edge * scale + 0.5));
      key += Random::mix(own);
    });
    effort_.add(kLiftWork + kCostWork * double(boxes_.size()));
    return key;
  }

  bool fits(int i, Point room) const {
    const Shape& shape = shapes_[i];
    const double width = room[0] - gap_ + rounding_, height = room[1] - gap_ + rounding_;
    const double widest =
        shape.rigid && width < shape.widest ? shape.narrowest : std::min(width, shape.widest);
    return shape.narrowest <= width && shape.area <= widest * height;
  }

  // How far the wall or the boxes go on that bound the corner along an axis.
  double side_of(const Corner& corner, int axis) const {
    const int across = 1 - axis, direction = corner.direction[axis];
    const bool is_above = corner.direction[across] > 0;
    const auto is_level = [&](double edge) {
      return std::abs(edge - corner.at[across]) <= rounding_;
    };
    if (is_level((is_above ? floor_.low : floor_.high)[across])) return corner.room[axis];
    double length = 0;
    for (size_t k = 0; k < boxes_.size(); ++k) {
      const Box& box = boxes_[k];
      if (!is_level((is_above ? box.high : box.low)[across])) continue;
      const double from =
          direction * ((direction > 0 ? box.low : box.high)[axis] - corner.at[axis]);
      const double to = from + box.size(axis);
      if (from <= length + rounding_ && to > length + rounding_) length = to, k = size_t(-1);
    }
    return std::min(length, corner.room[axis]);
  }

  // False if someone fits nowhere, or if more is lost in corners that take nobody than can be
  // spared.
  bool find_corners(Set left) {
    holes_.reset(floor_, floor_, 0, 0);
    for (const Box& box : boxes_) holes_.block(box);
    const std::vector<Box>& holes = holes_.all();
    effort_.add((kBlockWork + kCornerWork * double(holes.size())) * double(boxes_.size()));
    for (Set set = left; set; set &= set - 1) {
      const int i = first_of(set);
      const auto takes = [&](const Box& hole) {
        return fits(i, hole.within(bounds_[i]).rect().size);
      };
      if (std::none_of(holes.begin(), holes.end(), takes)) return false;
    }
    corners_.clear(), lost_.clear();
    for (const Box& hole : holes) {
      Set set = left;
      const Point room = hole.rect().size;
      while (set && !fits(first_of(set), room)) set &= set - 1;
      for (int k = 0; k < 4; ++k) {
        const Corner corner{{(k & 1 ? hole.high : hole.low)[0], (k & 2 ? hole.high : hole.low)[1]},
                            room,
                            {k & 1 ? -1 : 1, k & 2 ? -1 : 1}};
        if (side_of(corner, 0) > 0 && side_of(corner, 1) > 0)
          (set ? corners_ : lost_).push_back(corner);
      }
    }
    return std::none_of(lost_.begin(), lost_.end(), [&](const Corner& lost) {
      const auto is_same = [&](const Corner& other) { return are_same(lost, other); };
      return std::none_of(corners_.begin(), corners_.end(), is_same) &&
             waste_ + side_of(lost, 0) * side_of(lost, 1) > spare_;
    });
  }

  bool are_same(const Corner& a, const Corner& b) const {
    return a.direction == b.direction &&
           std::abs(a.at[0] - b.at[0]) + std::abs(a.at[1] - b.at[1]) <= rounding_;
  }

  // Offers every step from the last one taken. False if that is a dead end.
  bool go_on() {
    const Set left = taken_.back().left;
    if (!left) return true;
    if (!find_corners(left)) return false;
    const auto is_tighter = [](const Corner& a, const Corner& b) {
      return a.room[0] * a.room[1] < b.room[0] * b.room[1];
    };
    random_.shuffle(corners_.data(), int(corners_.size()));
    std::stable_sort(corners_.begin(), corners_.end(), is_tighter);
    corners_.resize(std::min(corners_.size(), size_t(kMostCorners)));
    for (const Corner& corner : corners_) fill(corner, left);
    return true;
  }

  void find_reaches(const Corner& corner, int axis) {
    std::vector<Reach>& reaches = reaches_[axis];
    reaches.assign(1, {corner.room[axis], 0});
    const auto add = [&](double length, double lines) {
      if (length > rounding_ && length < corner.room[axis] && lines_at(axis, length) == 1)
        reaches.push_back({length, lines});
    };
    add(side_of(corner, axis), 0);
    for (const Box& box : boxes_) {
      for (const double edge : {box.low[axis], box.high[axis]})
        add(corner.direction[axis] * (edge - corner.at[axis]), kFarLine);
    }
    effort_.add(kLegWork * double(boxes_.size()));
  }

  double lines_at(int axis, double length) const {
    for (const Reach& reach : reaches_[axis]) {
      if (std::abs(reach.length - length) <= rounding_) return reach.lines;
    }
    return 1;
  }

  void fill(const Corner& corner, Set left) {
    find_reaches(corner, 0), find_reaches(corner, 1);
    for (Set set = left & rigid_; set; set &= set - 1) {
      const Shape& shape = shapes_[first_of(set)];
      for (const double width : {shape.narrowest, shape.widest}) {
        const Point size = shape.size_at(width);
        offer(corner, only(first_of(set)), 0, size[0] + gap_, size[1] + gap_);
        if (shape.narrowest == shape.widest) break;
      }
    }
    for (int axis = 0; axis < 2; ++axis) {
      for (const auto [length, lines] : reaches_[axis]) {
        offer_rows(corner, axis, length, 0, 0, left & bending_, lines ? 1 : kLongestRow);
      }
    }
  }

  // The rows of this length that add up to `most` of `others` to `row`, whose area is given.
  void offer_rows(const Corner& corner, int axis, double length, Set row, double area, Set others,
                  int most) {
    const double net = length - gap_ * (count_of(row) + 1);
    while (others && net > 0) {
      const int i = first_of(others);
      others &= others - 1;
      const double more = area + shapes_[i].area, depth = more / net + gap_;
      effort_.add(kRowWork);
      if (depth > corner.room[1 - axis] + rounding_) continue;
      Set set = row | only(i);
      while (set && may_have(first_of(set), 1 - axis, depth)) set &= set - 1;
      if (!set) offer(corner, row | only(i), axis, length, depth);
      if (most > 1) offer_rows(corner, axis, length, row | only(i), more, others, most - 1);
    }
  }

  void offer(const Corner& corner, Set row, int axis, double length, double depth) {
    effort_.add(kRowWork);
    const Point size = axis ? Point{depth, length} : Point{length, depth};
    if (std::max(size[0] - corner.room[0], size[1] - corner.room[1]) > rounding_) return;
    const Step& last = taken_.back();
    const double lines =
        last.lines + lines_at(0, size[0]) + lines_at(1, size[1]) + count_of(row) - 1;
    Class& own = class_of(last.left & ~row);
    const double rank = lines + kLineNoise * random_.uniform();
    if (rank >= own.worst) return;
    Rect rect{corner.at, size};
    for (int k = 0; k < 2; ++k) rect.corner[k] -= corner.direction[k] < 0 ? size[k] : 0;
    Step step{int(taken_.size()) - 1, last.left & ~row, row, Box(rect, 0), axis, lines, rank};
    double waste = waste_ + rect.area();
    bool is_in_bounds = true;
    each_in_row(step, [&](int i, const Box& box) {
      is_in_bounds &= bounds_[i].holds(box, rounding_), waste -= least_room_[i];
    });
    effort_.add(kCostWork);
    step.rank += kWasteLines * waste / spare_;
    if (!is_in_bounds || waste > spare_ || step.rank >= own.worst) return;
    effort_.add(kLiftWork);
    own.steps.push_back(step);
    if (own.steps.size() < 2 * width_) return;
    std::nth_element(own.steps.begin(), own.steps.begin() + width_, own.steps.end());
    own.worst = own.steps[width_].rank;
    own.steps.resize(width_);
  }

  const Context& context_;
  const double gap_, rounding_;
  const Box floor_;
  const std::vector<Shape> shapes_;
  const double spare_;
  Random& random_;
  Effort& effort_;
  Set rigid_ = 0, bending_ = 0;
  std::vector<Box> fixed_, bounds_;
  std::vector<double> least_room_;

  std::vector<Class> classes_;  // [rigid ones left][bending ones left]
  size_t width_ = 0;            // the steps that a class keeps
  std::vector<Step> taken_;

  // Of the last step taken.
  std::vector<Box> boxes_;
  double waste_ = 0;  // the room that its boxes take beyond their least
  Holes holes_;
  std::vector<Corner> corners_, lost_;
  std::array<std::vector<Reach>, 2> reaches_;
  std::vector<Rect> layout_;
};

}  // namespace

bool is_jigsaw(const Context& context) {
  return context.departments <= kMostPieces && context.first_free_period == 0 &&
         spare_room(context, shapes_in(context, fullest_period(context))) <
             kJigsawSpare * context.free_area;
}

Plan piece_together(const Context& context, double work, Random& random, Effort& effort) {
  const Model& model = context.model;
  std::vector<Shape> shapes = shapes_in(context, fullest_period(context));

  // Where there is room for it, a department gets the most that it ever needs.
  for (int t = 0; t < context.periods && random.below(4); ++t) {
    for (int i = 0; i < context.departments; ++i) {
      Shape other = context.shape(i, context.life(t, i));
      if (other.area <= shapes[i].area) continue;
      std::swap(shapes[i], other);
      if (spare_room(context, shapes) < -kTolerance * context.free_area) shapes[i] = other;
    }
  }
  const std::vector<Rect> layout = Jigsaw(context, shapes, random, effort).run(work);
  Plan plan(model.plan_size());
  for (int t = 0; t < context.periods; ++t) {
    for (int i = 0; i < context.departments; ++i) {
      if (!model.present(t, i) || layout[i].empty()) continue;
      const Shape shape = context.shape(i, context.life(t, i));
      plan[model.at(t, i)] = shape.area == shapes[i].area
                                 ? layout[i]
                                 : Rect{layout[i].corner, shape.size_like(layout[i].size)};
    }
  }
  return plan;
}

}  // namespace dflpb::areas
