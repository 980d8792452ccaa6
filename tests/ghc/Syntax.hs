{-# LANGUAGE GADTs, LambdaCase, BangPatterns #-}
-- Every construct that is read. A function whose name begins with "lazy" needs lazy evaluation.
module Syntax where

import qualified Data.List as L
import Data.Maybe (fromMaybe)

data Tree a = Leaf | Node (Tree a) a (Tree a) deriving (Eq, Ord, Show)
data Colour = Red | Green | Blue deriving (Eq, Ord, Show, Enum)
data Sum = Int :+ Int | Sum :* Sum | Int `By` Bool | (:%) Char Char deriving (Eq, Ord, Show)
data Shape = Circle { radius :: Int, colour :: Colour }
           | Box { width, height :: !Int, colour :: Colour }
           | Dot
  deriving (Eq, Show)
data Op where
  Push :: Int -> Op
  Plus, Drop :: Op
  deriving Show
newtype Age = Age { years :: Integer } deriving (Eq, Ord, Show)
newtype Parser a = Parser (String -> Maybe (a, String))
type Pair a = (a, a)
type Table = [(String, Int)]
infixl 6 :+
infixr 5 :*
infixr 5 +++
infixl 4 `minus`

{- Declarations that nothing reaches {- do no -} harm. -}
class Sized a where
  size :: a -> Double
instance Sized Colour where
  size _ = 0.5

-- Patterns

overlapping :: Int -> [Int] -> Int
overlapping 0 _           = 1
overlapping _ []          = 2
overlapping (-1) [_]      = 3
overlapping n (1 : m : _) = n + m
overlapping _ [a, b]      = a - b

nested :: Tree (Maybe Int) -> Maybe (Tree (Maybe Int))
nested (Node left@(Node _ (Just _) _) Nothing Leaf) = Just left
nested whole@(Node _ (Just 0) _)                    = Just whole
nested Leaf                                         = Nothing

literals :: String -> Char -> Int
literals "if" _       = 0x1F
literals ('x' : _) 'a' = 0o17
literals "" c         = fromEnum c
literals _ '\n'       = -7
literals s _          = length s

escapes :: (String, Char, Char, String)
escapes = ("a\tb\\\"\1234\&5\SO\&H\DEL\x41é", '\'', '"', "gap\
    \ped -- no comment")

infixes :: Sum -> Sum
infixes (a :+ b)     = b :+ negate a
infixes (x :* y)     = infixes y :* x :* 1 :+ 2
infixes (n `By` b)   = By (n + 1) (not b)
infixes ((:%) a b)   = b :% a

unit :: () -> ((), Pair Bool)
unit () = ((), (True, False))

strictly :: Int -> Maybe Int -> Int
strictly !n ~(Just m) = n + m

-- Guards, case, if, let and where

guards :: Int -> Maybe Int -> String
guards n m
  | n < 0, Just k <- m, let d = k - n, d > 0 = "above"
  | even half = "even"
  | Nothing <- m = "nothing"
  where half = n `div` 2
guards _ _ = "other"

onlyWhatIsNeeded :: [Int] -> Int -> (Int, Bool, Bool, Int, Int)
onlyWhatIsNeeded xs n =
  ( if null xs then 0 else head xs
  , not (null xs) && head xs > 0
  , n == 0 || 1 `div` n == 0
  , maybe (error "never") (+ 1) (Just n)
  , fromMaybe undefined (Just n) )

whereUnderGuards :: [Int] -> Int
whereUnderGuards xs
  | null xs   = 0
  | otherwise = first + rest
  where rest = sum more
        first : more = xs

cases :: Either Int [Bool] -> Int
cases e = case e of
  Left n | n > 10    -> big
         | n < -10   -> negate big
    where big = n * n
  Left n             -> case compare n 0 of
    LT -> 1
    _  -> 2
  Right (True : _)   -> 3
  Right []           -> 4

lets :: Int -> Int -> (Int, Bool, Char)
lets a b = let (q, r) = (a + 1, s * 2); s = b - a
               same x = x
               isEven 0 = True
               isEven n = isOdd (n - 1)
               isOdd :: Int -> Bool
               isOdd 0 = False
               isOdd n = isEven (n - 1)
           in (same q - r, isEven (a `mod` 7), same 'x')

shadowing :: Int -> Int
shadowing x = (\x -> let y = x + 1 in \x -> x * y + outer) (x + 2) 3
  where outer = x
        rem = 1 :: Int

captures :: Int -> [Int] -> [Int]
captures k xs = go xs
  where go []       = [scale 1]
        go (y : ys) = inner y : go ys
          where inner z = scale z + length ys
        scale n = n * factor
        factor = k + 1

-- Functions

(+++) :: [a] -> [a] -> [a]
[] +++ ys = ys
(x : xs) +++ ys = x : ys +++ xs

minus, plus :: Int -> Int -> Int
a `minus` b = a - b
plus = (+)

operators :: Int -> Int -> [Int]
operators a b = [a `minus` b `minus` 1 + 2, - a * b, a - b - 1, 2 ^ 3 ^ 2, a `plus` b * 2] +++ [-1] +++ [a]

sections :: Int -> [Int]
sections n = map ($ n) [(+ 1), (2 *), (`div` 3), (7 `minus`), subtract 4, (\a b -> a - b) 5, negate . abs]

partial :: [Int] -> ([Maybe Int], [(Int, Char)], [Tree Int], [[Int]], Bool)
partial xs = (map Just xs, zipWith (,) xs "ab", map (flip (Node Leaf) Leaf) xs, map (: []) xs, foldr (&&) True (map odd xs))

insertTree :: Ord a => a -> Tree a -> Tree a
insertTree x Leaf = Node Leaf x Leaf
insertTree x t@(Node l y r) | x < y = Node (insertTree x l) y r | x > y = Node l y (insertTree x r) | True = t

polymorphic :: [Colour] -> [(Int, String)] -> (Tree Colour, Tree (Int, String))
polymorphic cs ps = (build cs, build ps) where build items = foldr insertTree Leaf items

inferred x y = if x == y then [x] else [y, x]

withoutSignatures :: Int -> Bool -> ([Int], [Bool])
withoutSignatures n b = (inferred n 1, inferred b True)

item = Parser $ \case
  []     -> Nothing
  c : cs -> Just (c, cs)

functionsInData :: String -> Maybe (Char, String)
functionsInData s = let Parser p = item in p s

-- Records

area :: Shape -> Int
area Circle { radius = r } = 3 * r * r
area s@Box {}              = width s * height s

recolour :: Shape -> (Shape, Shape)
recolour s = (s { colour = Blue }, Box { height = -1, colour = colour s, width = 2 })

older :: Age -> Age
older a = a { years = years a * 2 ^ 70 + 123456789012345678901234567890 }

-- Numbers and derived classes

wrapping :: Int -> Int -> [Int]
wrapping a b = [a + b, a - b, a * b, negate a, abs a, signum a, maxBound + a, minBound - b, 18446744073709551617]

dividing :: Int -> Int -> [Int]
dividing a b = [a `div` b, a `mod` b, a `quot` b, a `rem` b]

overflowing :: Int
overflowing = minBound `div` (-1)

notOverflowing :: (Int, Int)
notOverflowing = (minBound `mod` (-1), minBound `rem` (-1))

exactly :: Integer -> Integer -> ([Integer], Bool, Int)
exactly a b = ([c, c `div` b, c `mod` b, c `quot` b, c `rem` b, abs c, signum c], c < b, fromInteger c)
  where c = a * a * a - b

defaulting :: Bool
defaulting = 2 ^ 64 > 0

ordering :: Sum -> Sum -> Tree Colour -> Tree Colour -> (Ordering, Bool, Bool, Bool)
ordering a b s t = (compare a b, a == b, s <= t, (a, s) >= (b, t))

enumerations :: Colour -> ([Colour], Int, Colour, String, [Int], [Integer])
enumerations c = ([Red .. c], fromEnum c, succ c, ['a' .. 'e'], [10, 7 .. -3], [3 .. 1])

-- Comprehensions, do and the applicative operators

comprehensions :: [Maybe Int] -> [Int] -> [(Int, Int)]
comprehensions ms ys = [(x, z) | Just x <- ms, y <- ys, let z = x + y, odd z || z > x]

inMaybe :: Table -> Maybe Int
inMaybe table = do
  x <- lookup "x" table
  let double = 2 * x
      one = 1
  (_, y) : _ <- Just (L.reverse table)
  if y == 0
  then Nothing
  else Just ()
  return $ double + y + one

inLists :: [Int] -> [Op] -> [Int]
inLists xs ops = do { x <- xs; Push n <- ops; [x, n] }

inEither :: Either String Int -> Either String Int -> Either String Int
inEither a b = do x <- a
                  y <- b
                  pure (x - y)

applicatives :: Maybe Int -> Maybe Int -> [Int] -> (Maybe Int, [Int], Maybe Int, [Int])
applicatives a b xs = ((-) <$> a <*> b, pure (*) <*> xs <*> [1, 2], a <* b, xs *> [0, 1])

-- Layout

braces :: Int -> Int
braces n = let { a = 1 ; b = case n of { 0 -> 5 ; _ | n > 0 -> 6
  | otherwise -> 7 } } in a + b where { }

oneLine, anotherLine :: Int
oneLine = 1; anotherLine = (case oneLine of 1 -> 2; _ -> 3) + let x = 4 in x

tabs :: Maybe Int -> Int
tabs m = case m of
	Nothing	-> a
        Just n	-> n + b
  where	a = 1
	b = 2

-- Laziness

lazyArgument :: Int -> Int
lazyArgument n = fst (n, undefined) + const 1 (n `div` 0)

lazyBinding :: Maybe Int -> Bool -> Int
lazyBinding m b = let Just n = m in if b then n else 0

lazyList :: Int -> ([Int], [(Int, Char)], String, String, [Int])
lazyList n = (take 3 (iterate (* 2) n), zip [0 ..] "ab", take 2 (repeat 'x'), take 5 (cycle "ab"), take 2 [1, 3 ..])

-- spec example: plus a b = plus b a
