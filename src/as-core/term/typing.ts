/** The type of a term, without enumerated types or field names. Terms are well typed, so nothing is checked. */
import { bug } from "../base/failure";
import * as mk from "../generated/make";
import {
  AnyFold,
  AnyUnary,
  Concat,
  Defined,
  DFunction,
  DMSet,
  DPartition,
  DPermutation,
  DRelation,
  DSequence,
  DSet,
  Empty,
  Field,
  Hist,
  Image,
  ImageSet,
  Index,
  Indices,
  Label,
  List,
  MapMatrix,
  Matrix,
  Members,
  Parts,
  Party,
  PowerSet,
  PreImage,
  Project,
  Restrict,
  Slice,
  Subsets,
  TMatrix,
  ToFunction,
  ToMatrix,
  ToMSet,
  ToPartition,
  ToPermutation,
  ToRelation,
  ToSequence,
  ToSet,
  TPartition,
  TPermutation,
  TSequence,
  TSet,
  TTuple,
  Variant,
} from "../generated/nodes";
import { Op, opName, RESULT_BOOL, RESULT_INT, resultOf } from "../generated/op";
import { typeOfInternal } from "../generated/rules";
import { arg, argsOf, declaredTypeOf, intValue, Memo, memo, node, opOf, setMemo, Term } from "./arena";
import { elementOf } from "./parts";

export function typeOf(term: Term): Term {
  let type = memo(term, Memo.Type);
  if (!type) setMemo(term, Memo.Type, type = infer(term));
  return type;
}

/** The operator of the term's type, such as `Op.TSet`. */
export function sortOf(term: Term): Op {
  return opOf(typeOf(term));
}

export function isScalarType(type: Term): bool {
  return type == mk.TInt || type == mk.TBool;
}

export function erase(declared: Term): Term {
  const op = opOf(declared);
  if (op == Op.TEnum) return mk.TInt;
  if (op == Op.Label) return erase(Label.type(declared));
  const args = argsOf(declared);
  for (let i = 0; i < args.length; i++) args[i] = erase(args[i]);
  return node(op == Op.TRecord ? Op.TTuple : op, args);
}

/** The type of what a list holds, or of the Members of a collection. Declared types work too. */
export function memberType(type: Term): Term {
  switch (opOf(type)) {
    case Op.TFunction:
      return mk.TTuple(argsOf(type));
    case Op.TSequence:
      return mk.TTuple([mk.TInt, TSequence.element(type)]);
    case Op.TPermutation:
      return mk.TTuple([TPermutation.element(type), TPermutation.element(type)]);
    case Op.TPartition:
      return mk.TSet(TPartition.element(type));
    default:
      return elementOf(type);
  }
}

export function memberTypeOf(term: Term): Term {
  return memberType(typeOf(term));
}

function typesOfArgs(term: Term): Term[] {
  const types = argsOf(term);
  for (let i = 0; i < types.length; i++) types[i] = typeOf(types[i]);
  return types;
}

function projectionType(term: Term): Term {
  const columns = memberTypeOf(Project.relation(term));
  const open: Term[] = [];
  for (let k = 0; k < Project.columnCount(term); k++) {
    if (Project.column(term, k) == mk.None) open.push(TTuple.field(columns, k));
  }
  return mk.TRelation(mk.TTuple(open));
}

function infer(term: Term): Term {
  const op = opOf(term);
  const result = resultOf(op);
  if (result >= 0) return typeOf(arg(term, result));
  if (result == RESULT_BOOL) return mk.TBool;
  if (result == RESULT_INT) return mk.TInt;
  switch (op) {
    case Op.Var:
      return erase(declaredTypeOf(term));
    case Op.DTuple:
    case Op.Tuple:
      return mk.TTuple(typesOfArgs(term));
    case Op.DVariant:
      return mk.TVariant(typesOfArgs(term));
    case Op.DMatrix:
      return node(Op.TMatrix, typesOfArgs(term));
    case Op.DSet:
      return mk.TSet(typeOf(DSet.element(term)));
    case Op.DMSet:
      return mk.TMSet(typeOf(DMSet.element(term)));
    case Op.DFunction:
      return mk.TFunction(typeOf(DFunction.from(term)), typeOf(DFunction.to(term)));
    case Op.DSequence:
      return mk.TSequence(typeOf(DSequence.element(term)));
    case Op.DRelation:
      return mk.TRelation(typeOf(DRelation.tuple(term)));
    case Op.DPartition:
      return mk.TPartition(typeOf(DPartition.element(term)));
    case Op.DPermutation:
      return mk.TPermutation(typeOf(DPermutation.element(term)));
    case Op.Empty:
      return mk.TList(erase(Empty.type(term)));
    case Op.List:
      return mk.TList(typeOf(List.member(term, 0)));
    case Op.Concat:
      return typeOf(Concat.list(term, 0));
    case Op.Members:
      return mk.TList(memberTypeOf(Members.collection(term)));
    case Op.Subsets:
      return mk.TList(
        mk.TTuple(new Array<Term>(<i32> intValue(Subsets.size(term))).fill(memberTypeOf(Subsets.set(term)))),
      );
    case Op.ToMatrix:
      return mk.TMatrix(mk.TInt, memberTypeOf(ToMatrix.list(term)));
    case Op.Slice:
      return mk.TMatrix(mk.TInt, memberTypeOf(Slice.matrix(term)));
    case Op.Matrix:
      return mk.TMatrix(typeOf(Matrix.domain(term)), memberTypeOf(Matrix.list(term)));
    case Op.MapMatrix:
      return mk.TMatrix(TMatrix.index(typeOf(MapMatrix.matrix(term))), typeOf(MapMatrix.body(term)));
    case Op.ToSet:
      return mk.TSet(memberTypeOf(ToSet.list(term)));
    case Op.ToMSet:
      return mk.TMSet(memberTypeOf(ToMSet.list(term)));
    case Op.ToSequence:
      return mk.TSequence(memberTypeOf(ToSequence.list(term)));
    case Op.ToRelation:
      return mk.TRelation(memberTypeOf(ToRelation.list(term)));
    case Op.ToFunction:
      return node(Op.TFunction, argsOf(memberTypeOf(ToFunction.list(term))));
    case Op.Restrict:
      return node(Op.TFunction, argsOf(memberTypeOf(Restrict.mapping(term))));
    case Op.ToPartition:
      return mk.TPartition(TSet.element(memberTypeOf(ToPartition.list(term))));
    case Op.ToPermutation:
      return mk.TPermutation(TTuple.field(memberTypeOf(ToPermutation.list(term)), 0));
    case Op.Variant:
      return erase(Variant.type(term));
    case Op.Min:
    case Op.Max:
      return memberTypeOf(AnyFold.list(term));
    case Op.Index:
      return memberTypeOf(Index.matrix(term));
    case Op.Field:
      return arg(typeOf(Field.value(term)), <i32> intValue(Field.position(term)));
    case Op.PowerSet:
      return mk.TSet(typeOf(PowerSet.set(term)));
    case Op.Indices:
      return mk.TSet(TMatrix.index(typeOf(Indices.matrix(term))));
    case Op.Hist:
      return mk.TMatrix(mk.TInt, mk.TTuple([memberTypeOf(Hist.collection(term)), mk.TInt]));
    case Op.Image:
      return elementOf(typeOf(Image.mapping(term)));
    case Op.ImageSet:
      return mk.TSet(elementOf(typeOf(ImageSet.mapping(term))));
    case Op.RangeOf:
    case Op.Participants:
      return mk.TSet(elementOf(typeOf(AnyUnary.operand(term))));
    case Op.PreImage:
      return mk.TSet(TTuple.field(memberTypeOf(PreImage.mapping(term)), 0));
    case Op.Defined:
      return mk.TSet(TTuple.field(memberTypeOf(Defined.mapping(term)), 0));
    case Op.Project:
      return projectionType(term);
    case Op.Party:
      return mk.TSet(typeOf(Party.value(term)));
    case Op.Parts:
      return mk.TSet(memberTypeOf(Parts.partition(term)));
    default:
      return typeOfInternal(term) || bug(`${opName(op)} has no type`, term);
  }
}
