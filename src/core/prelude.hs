-- The Prelude that a file of equations sees, with the memory model and a little of Data.List, Data.Maybe,
-- Data.Char and Control.Monad. A name with a prime is for this file alone, but for foldl'. A signature
-- without equations is a primitive, or else a method: fmap at Maybe is fmap'Maybe.
module Prelude where

infixr 9 .
infixl 9 !!
infixr 8 ^
infixl 7 *, `quot`, `rem`, `div`, `mod`
infixl 6 +, -
infixr 6 <>
infixr 5 :, ++
infix 5 \\
infix 4 ==, /=, <, <=, >=, >, `elem`, `notElem`
infixl 4 <$>, <$, $>, <*>, <*, *>
infixr 3 &&
infixl 3 <|>
infixr 2 ||
infixl 1 >>, >>=, &, <&>
infixr 1 =<<, >=>, <=<
infixr 0 $, $!, `seq`
infixl 0 `on`

data Int
data Integer
data Char
data Bool = False | True deriving (Eq, Ord, Show, Enum)
data Ordering = LT | EQ | GT deriving (Eq, Ord, Show, Enum)
data Maybe a = Nothing | Just a deriving (Eq, Ord, Show)
data Either a b = Left a | Right b deriving (Eq, Ord, Show)
type String = [Char]
type Int64 = Int

-- Memory

data Reg
data Memory v

empty' :: Memory v
set :: Reg -> v -> Memory v -> Memory v
get :: Reg -> Memory v -> v
free :: Reg -> Memory v -> Memory v
first :: Reg
next :: Reg -> Reg
freeFrom :: Reg -> Memory v -> Bool
below' :: a -> a -> Bool

-- The laws of a file's own memory are stated with these two.
register' :: r -> (r -> r) -> Int -> r
register' r _ 0 = r
register' r after i = register' (after r) after (i - 1)
written' r after store m ws = foldr (\(i, v) -> store (register' r after (mod i 8)) v) m ws

-- Functions

error :: String -> a
undefined :: a
undefined = error "Prelude.undefined"
id x = x
const x _ = x
flip f x y = f y x
(f . g) x = f (g x)
f $ x = f x
f $! x = f x
x & f = f x
seq _ y = y
on f g x y = f (g x) (g y)
until done f x = if done x then x else until done f (f x)
fst (x, _) = x
snd (_, y) = y
swap (x, y) = (y, x)
curry f x y = f (x, y)
uncurry f (x, y) = f x y

-- Truth and order. Calls of && and || are written out, as are those of maybe and fromMaybe.

(==) :: Eq a => a -> a -> Bool
(<) :: Ord a => a -> a -> Bool
otherwise = True
not b = if b then False else True
a && b = if a then b else False
a || b = if a then True else b
bool no yes b = if b then yes else no
x /= y = not (x == y)
x > y = y < x
x <= y = not (y < x)
x >= y = y <= x
compare x y = if x < y then LT else if x == y then EQ else GT
comparing f x y = compare (f x) (f y)
max x y = if x < y then y else x
min x y = if y < x then y else x

-- Numbers

(+), (-), (*) :: Num a => a -> a -> a
quot, rem, div, mod :: Integral a => a -> a -> a
convert' :: a -> b
negate x = 0 - x
subtract x y = y - x
abs, signum :: Num a => a -> a
abs x = if negative' x then negate x else x
signum x = if negative' x then -1 else if convert' x == (0 :: Integer) then 0 else 1
negative' :: a -> Bool
negative' x = convert' x < (0 :: Integer)
quotRem x y = (quot x y, rem x y)
divMod x y = (div x y, mod x y)
even n = rem n 2 == 0
odd n = rem n 2 /= 0
gcd x y = if y == 0 then abs x else gcd (abs y) (rem (abs x) (abs y))
lcm x y = if x == 0 || y == 0 then 0 else abs (quot x (gcd x y) * y)
(^) :: (Num a, Integral b) => a -> b -> a
x ^ n | n < 0 = error "Negative exponent"
      | n == 0 = 1
      | n == 1 = x
      | even n = (x * x) ^ quot n 2
      | otherwise = x * (x * x) ^ quot n 2
fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral x = convert' x
fromInteger :: Num a => Integer -> a
fromInteger x = convert' x
toInteger :: Integral a => a -> Integer
toInteger x = convert' x
minBound, maxBound :: Bounded a => a
minBound'Int, maxBound'Int :: Int
minBound'Int = negate maxBound'Int - 1
maxBound'Int = 9223372036854775807

-- Enumerations and characters

fromEnum :: Enum a => a -> Int
fromEnum x = convert' x
toEnum :: Enum a => Int -> a
toEnum n = convert' n
succ, pred :: Enum a => a -> a
succ x = exactly' (convert' x + 1)
pred x = exactly' (convert' x - 1)
exactly' :: Integer -> a
exactly' n = let x = convert' n in if convert' x == n then x else error "out of range"
enumFrom :: Enum a => a -> [a]
enumFrom x = x : enumFrom (succ x)
enumFromThen, enumFromTo :: Enum a => a -> a -> [a]
enumFromThen x y = map exactly' (iterate (+ (convert' y - convert' x)) (convert' x))
enumFromTo x z = range' (convert' x) 1 (convert' z)
enumFromThenTo :: Enum a => a -> a -> a -> [a]
enumFromThenTo x y z = range' (convert' x) (convert' y - convert' x) (convert' z)
range' :: Integer -> Integer -> Integer -> [a]
range' n by end = if (if by < 0 then n < end else end < n) then [] else convert' n : range' (n + by) by end
ord :: Char -> Int
ord c = convert' c
chr :: Int -> Char
chr n = convert' n
isDigit c = '0' <= c && c <= '9'
show :: Show a => a -> String
show'Int n = show'Integer (toInteger n)
show'Integer :: Integer -> String
show'Integer n | n < 0 = '-' : show'Integer (negate n)
               | n < 10 = [convert' (n + 48)]
               | otherwise = show'Integer (quot n 10) ++ show'Integer (rem n 10)
show'Bool b = if b then "True" else "False"

-- Maybe and Either

maybe d f m = case m of { Nothing -> d; Just x -> f x }
fromMaybe d m = case m of { Nothing -> d; Just x -> x }
fromJust (Just x) = x
isJust m = case m of { Nothing -> False; Just _ -> True }
isNothing m = not (isJust m)
maybeToList m = case m of { Nothing -> []; Just x -> [x] }
listToMaybe xs = case xs of { [] -> Nothing; x : _ -> Just x }
catMaybes ms = [x | Just x <- ms]
mapMaybe f xs = catMaybes (map f xs)
either f _ (Left x) = f x
either _ g (Right y) = g y
isLeft e = either (const True) (const False) e
isRight e = not (isLeft e)
lefts es = [x | Left x <- es]
rights es = [y | Right y <- es]

-- Lists

[] ++ ys = ys
(x : xs) ++ ys = x : (xs ++ ys)
(!!) :: [a] -> Int -> a
(x : xs) !! n | n == 0 = x
              | 0 < n = xs !! (n - 1)
head (x : _) = x
tail (_ : xs) = xs
last [x] = x
last (_ : xs) = last xs
init [_] = []
init (x : xs) = x : init xs
uncons xs = case xs of { [] -> Nothing; y : ys -> Just (y, ys) }
null xs = case xs of { [] -> True; _ -> False }
length :: [a] -> Int
length [] = 0
length (_ : xs) = 1 + length xs
map _ [] = []
map f (x : xs) = f x : map f xs
filter _ [] = []
filter p (x : xs) = if p x then x : filter p xs else filter p xs
foldr _ z [] = z
foldr f z (x : xs) = f x (foldr f z xs)
foldl _ z [] = z
foldl f z (x : xs) = foldl f (f z x) xs
foldl' f z xs = foldl f z xs
foldr1 _ [x] = x
foldr1 f (x : xs) = f x (foldr1 f xs)
foldl1 f (x : xs) = foldl f x xs
scanl f z xs = z : case xs of { [] -> []; y : ys -> scanl f (f z y) ys }
scanr f z xs = foldr (\x ys -> f x (head ys) : ys) [z] xs
mapAccumL _ s [] = (s, [])
mapAccumL f s (x : xs) = let { (t, y) = f s x; (u, ys) = mapAccumL f t xs } in (u, y : ys)
reverse xs = foldl (flip (:)) [] xs
concat xss = foldr (++) [] xss
concatMap f xs = bind'List xs f
sum xs = foldl (+) 0 xs
product xs = foldl (*) 1 xs
maximum xs = foldl1 max xs
minimum xs = foldl1 min xs
any _ [] = False
any p (x : xs) = p x || any p xs
all _ [] = True
all p (x : xs) = p x && all p xs
and bs = all id bs
or bs = any id bs
elem x xs = any (x ==) xs
notElem x xs = not (elem x xs)
lookup _ [] = Nothing
lookup k ((j, v) : rest) = if k == j then Just v else lookup k rest
find _ [] = Nothing
find p (x : xs) = if p x then Just x else find p xs
findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex _ [] = Nothing
findIndex p (x : xs) = if p x then Just 0 else fmap (+ 1) (findIndex p xs)
elemIndex x xs = findIndex (x ==) xs
take, drop :: Int -> [a] -> [a]
take n xs = if n <= 0 then [] else case xs of { [] -> []; y : ys -> y : take (n - 1) ys }
drop n xs = if n <= 0 then xs else case xs of { [] -> []; _ : ys -> drop (n - 1) ys }
splitAt n xs = (take n xs, drop n xs)
takeWhile p (x : xs) | p x = x : takeWhile p xs
takeWhile _ _ = []
dropWhile p (x : xs) | p x = dropWhile p xs
dropWhile _ xs = xs
span p xs = (takeWhile p xs, dropWhile p xs)
break p xs = span (not . p) xs
partition p xs = (filter p xs, filter (not . p) xs)
replicate :: Int -> a -> [a]
replicate n x = if n <= 0 then [] else x : replicate (n - 1) x
iterate f x = x : iterate f (f x)
repeat x = x : repeat x
cycle xs@(_ : _) = xs ++ cycle xs
unfoldr f s = case f s of { Nothing -> []; Just (x, t) -> x : unfoldr f t }
zipWith f (x : xs) (y : ys) = f x y : zipWith f xs ys
zipWith _ _ _ = []
zipWith3 f xs ys zs = zipWith id (zipWith f xs ys) zs
zip xs ys = zipWith (,) xs ys
zip3 xs ys zs = zipWith3 (,,) xs ys zs
unzip ps = (map fst ps, map snd ps)
isPrefixOf xs ys = xs == take (length xs) ys
isSuffixOf xs ys = isPrefixOf (reverse xs) (reverse ys)
intersperse s xs = drop 1 (concatMap (\x -> [s, x]) xs)
intercalate s xss = concat (intersperse s xss)
unwords ws = intercalate " " ws
unlines ls = concatMap (++ "\n") ls
nub [] = []
nub (x : xs) = x : nub (filter (/= x) xs)
delete _ [] = []
delete x (y : ys) = if x == y then ys else y : delete x ys
xs \\ ys = foldl (flip delete) xs ys
union xs ys = xs ++ (nub ys \\ xs)
intersect xs ys = filter (`elem` ys) xs
insertBy order x (y : ys) | order x y == GT = y : insertBy order x ys
insertBy _ x ys = x : ys
insert x xs = insertBy compare x xs
sortBy order xs = foldr (insertBy order) [] xs
sortOn f xs = sortBy (comparing f) xs
sort xs = sortBy compare xs

mempty :: Monoid a => a
mappend :: Monoid a => a -> a -> a
mempty'List = []
mappend'List xs ys = xs ++ ys
x <> y = mappend x y
mconcat xs = foldr mappend mempty xs

-- Monads. A pattern that does not match in a do block gives mismatch'.

fmap :: Functor f => (a -> b) -> f a -> f b
pure :: Applicative f => a -> f a
bind' :: Applicative m => m a -> (a -> m b) -> m b
mismatch' :: Monad m => m a
empty :: Alternative f => f a
mplus :: Alternative f => f a -> f a -> f a
fmap'Maybe f m = case m of { Nothing -> Nothing; Just x -> Just (f x) }
fmap'List f xs = map f xs
fmap'Either f e = case e of { Left x -> Left x; Right y -> Right (f y) }
pure'Maybe x = Just x
pure'List x = [x]
pure'Either x = Right x
bind'Maybe m f = case m of { Nothing -> Nothing; Just x -> f x }
bind'List xs f = case xs of { [] -> []; y : ys -> f y ++ bind'List ys f }
bind'Either e f = case e of { Left x -> Left x; Right y -> f y }
mismatch'Maybe = Nothing
mismatch'List = []
mismatch'Either = error "a pattern in a do block does not match"
empty'Maybe = Nothing
empty'List = []
mplus'Maybe m n = case m of { Nothing -> n; Just _ -> m }
mplus'List xs ys = xs ++ ys

(>>=) :: Monad m => m a -> (a -> m b) -> m b
m >>= f = bind' m f
m >> n = m >>= const n
f =<< m = m >>= f
(f >=> g) x = f x >>= g
(g <=< f) x = f x >>= g
return x = pure x
fail :: MonadFail m => String -> m a
fail _ = mismatch'
join m = m >>= id
f <$> m = fmap f m
m <&> f = fmap f m
x <$ m = fmap (const x) m
m $> x = fmap (const x) m
void m = () <$ m
fs <*> m = bind' fs (\f -> fmap f m)
m <* n = liftA2 const m n
m *> n = bind' m (const n)
liftA2 f m n = fmap f m <*> n
liftA3 f m n o = liftA2 f m n <*> o
liftM f m = fmap f m
liftM2 f m n = liftA2 f m n
ap fs m = fs <*> m
m <|> n = mplus m n
mzero :: Alternative f => f a
mzero = empty
msum ms = foldr mplus empty ms
asum ms = msum ms
guard b = if b then pure () else empty
when b m = if b then m else pure ()
unless b m = if b then pure () else m
traverse _ [] = pure []
traverse f (x : xs) = bind' (f x) (\y -> fmap (y :) (traverse f xs))
mapM f xs = traverse f xs
mapM_ f xs = void (traverse f xs)
forM xs f = traverse f xs
forM_ xs f = mapM_ f xs
sequence ms = traverse id ms
sequenceA ms = traverse id ms
sequence_ ms = mapM_ id ms
zipWithM f xs ys = sequence (zipWith f xs ys)
replicateM n m = sequence (replicate n m)
foldM _ z [] = pure z
foldM f z (x : xs) = f z x >>= \y -> foldM f y xs
